/** Groups of capabilities that several rules use. */
import type { Capability } from "../../capabilities/catalogue.ts";

export const NETWORK: readonly Capability[] = ["network.client", "network.server", "mqtt"];
export const RADIOS: readonly Capability[] = ["rf.transceive", "ble", "mesh", "matter"];
export const FILE_READING: readonly Capability[] = ["storage.read", "fs.read"];
export const FILE_WRITING: readonly Capability[] = ["storage.write", "fs.write"];
export const SENSING: readonly Capability[] = ["sensor.read", "adc"];
