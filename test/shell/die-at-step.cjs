/** Loaded into a process, this kills it just after its `DIE_AT_STEP`th change to the disk. */
const fs = require("node:fs");

let left = Number(process.env.DIE_AT_STEP);

function countCalls(name, isChange = () => true) {
  const call = fs[name];
  fs[name] = (...args) => {
    const result = call(...args);
    if (isChange(...args) && --left === 0) process.kill(process.pid, "SIGKILL");
    return result;
  };
}

countCalls("openSync", (_, flags) => /w/.test(flags) || flags & fs.constants.O_CREAT);
countCalls("writeSync", (fd) => fd > 2);
for (const name of ["renameSync", "unlinkSync", "rmSync", "ftruncateSync"]) countCalls(name);

// Node writes text in one native call, which would hide the moment when the file is empty.
const { writeFileSync } = fs;
fs.writeFileSync = (path, data, options) => writeFileSync(path, Buffer.from(data), options);
