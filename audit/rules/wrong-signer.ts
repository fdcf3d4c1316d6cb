import { signatureText } from "../wording.ts";
import type { Rule } from "./rule.ts";

export const wrongSigner: Rule = {
  id: "wrong-signer",
  severity: "high",
  explanation:
    "The app is no package signed by one of the keys that `--key`, or the policy's `signedBy`, names.",
  remedy:
    "Have its author sign it with `akira pack --key`. If it is signed, it has changed since, or the key is another.",
  enforcesPolicy: true,
  check({ signature = { state: "absent" }, signers, limits }) {
    const demands = { "--key": signers, "the policy": limits?.signedBy };
    return Object.entries(demands)
      .filter(([, accepted]) => accepted && !accepted.includes(signature.signer ?? ""))
      .map(([who]) => ({
        message: `is ${signatureText(signature)}, which ${who} does not accept`,
      }));
  },
};
