// Takes the place of AssemblyScript's abort, which no device has. It logs one line, which a device
// shows too, and traps. akira takes that line for the trap's cause.
// The allocator or the stack may be what has failed, so it uses neither: strings are plain addresses here.

@external("env", "printf_native")
declare function log(line: usize): i32;

@inline const MAX_BYTES = 255;
@inline const MAX_BYTES_OF_A_CHARACTER = 4;
@lazy const line = memory.data(MAX_BYTES + 1);
@lazy let length = 0;

function append(text: usize): void {
  // A string is UTF-16, and its length in bytes lies just before it.
  const end = text + load<u32>(text - 4);
  for (; text < end && length + MAX_BYTES_OF_A_CHARACTER <= MAX_BYTES; text += 2) {
    let point = <i32>load<u16>(text);
    if ((point & 0xfc00) == 0xd800 && text + 2 < end) {
      text += 2;
      point = 0x10000 + ((point & 0x3ff) << 10) + (<i32>load<u16>(text) & 0x3ff);
    }
    let rest = point < 0x80 ? 0 : point < 0x800 ? 1 : point < 0x10000 ? 2 : 3;
    store<u8>(line + length++, rest == 0 ? point : (0xff80 >> rest) | (point >> (6 * rest)));
    while (rest-- > 0) store<u8>(line + length++, 0x80 | ((point >> (6 * rest)) & 0x3f));
  }
}

function appendNumber(value: u32): void {
  let scale: u32 = 1;
  while (value / scale >= 10) scale *= 10;
  for (; scale > 0 && length < MAX_BYTES; scale /= 10) store<u8>(line + length++, 0x30 + ((value / scale) % 10));
}

export function akira_abort(message: string | null = null, file: string | null = null, row: u32 = 0, column: u32 = 0): void {
  append(changetype<usize>("aborted at "));
  // The compiler's own check of the stack passes strings that the overflow has overwritten.
  if (__stack_pointer < __data_end) {
    append(changetype<usize>("a stack overflow: raise creation.stack, or look for runaway recursion"));
  } else {
    append(changetype<usize>(file) || changetype<usize>("?"));
    append(changetype<usize>(":"));
    appendNumber(row);
    append(changetype<usize>(":"));
    appendNumber(column);
    if (changetype<usize>(message)) {
      append(changetype<usize>(": "));
      append(changetype<usize>(message));
    }
  }
  log(line);
  unreachable();
}
