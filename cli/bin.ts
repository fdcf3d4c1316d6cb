#!/usr/bin/env node
import { join } from "node:path";
import { CodeCache } from "./code-cache.ts";
import type * as Main from "./main.ts";

/** Each of these commands has its own code cache, which then holds just the functions that it needs. */
const SHORT_RUNS = ["run", "test", "audit", "build", "shell"];

const args = process.argv.slice(2);
const cache = new CodeCache(SHORT_RUNS.find((name) => name === args[0]) ?? "any");
// A command that fails may not have reached the functions that the next one will need.
process.once("exit", (code) => code === 0 && cache.save());
void (cache.load(join(__dirname, "main.cjs")) as typeof Main).main(args);
