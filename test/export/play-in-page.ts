import { pagePlatform } from "../../browser/platform.ts";
import { play } from "./play.ts";

const platform = pagePlatform();
globalThis.play = (script) => play(platform, script);
