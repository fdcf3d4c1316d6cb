#!/usr/bin/env node
import { warmUpKernel } from "../runtime/threads/kernel-pool.ts";

const RUN_APPS = ["run", "test", "explore", "shell"];

const args = process.argv.slice(2);
// The kernel's thread takes as long to start as everything else together, so it goes first.
if (RUN_APPS.includes(args[0] ?? "")) warmUpKernel();
void import("./main.ts").then(({ main }) => main(args));
