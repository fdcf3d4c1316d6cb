import { listed } from "../../support/text.ts";
import type { Rule } from "./rule.ts";

const TYPING = ["hid_type_string", "hid_key_press", "hid_action_trigger", "hid_send_raw_report"];

export const typesKeystrokes: Rule = {
  id: "types-keystrokes",
  severity: "high",
  explanation:
    "An app that acts as a keyboard can run any command on the computer that it is paired with.",
  remedy: "Check what it types, and that only a button press makes it type.",
  check({ analysis }) {
    const typing = TYPING.filter((name) => analysis.calls.some((host) => host.name === name));
    if (typing.length === 0) return [];
    return [
      {
        capability: "hid",
        message: `types on a paired computer as its keyboard, with ${listed(typing)}`,
      },
    ];
  },
};
