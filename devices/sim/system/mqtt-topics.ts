/**
 * Whether a topic is empty, or has a control character or bytes that were not UTF-8. Brokers hang up
 * on those.
 */
function isMalformed(text: string): boolean {
  return text === "" || /[\p{Cc}\p{Noncharacter_Code_Point}\ufffd]/u.test(text);
}

export function isTopic(topic: string): boolean {
  return !isMalformed(topic) && !/[+#]/.test(topic);
}

/** Whether a filter is valid: `+` must be a whole level, and `#` the last. */
export function isFilter(filter: string): boolean {
  const levels = filter.split("/");
  const isLevel = (level: string, index: number) =>
    level === "+" || (level === "#" && index === levels.length - 1) || !/[+#]/.test(level);
  return !isMalformed(filter) && levels.every(isLevel);
}

/** Matches a topic as in MQTT 3.1.1, section 4.7. */
export function matches(filter: string, topic: string): boolean {
  if (topic.startsWith("$") && /^[+#]/.test(filter)) return false;
  const [wanted, levels] = [filter.split("/"), topic.split("/")];
  const open = wanted.at(-1) === "#";
  if (open) wanted.pop();
  if (open ? levels.length < wanted.length : levels.length !== wanted.length) return false;
  return wanted.every((level, index) => level === "+" || level === levels[index]);
}
