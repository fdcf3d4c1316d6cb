import type { AppSource } from "../project/resolve.ts";
import type { Deployment, DeployOptions } from "./types.ts";

export type { Deployment, DeployOptions } from "./types.ts";

/** Installs an app on a device that runs AkiraOS. The code for it loads on first use. */
export async function deploy(app: AppSource, options: DeployOptions): Promise<Deployment> {
  return (await import("./deploy.ts")).deploy(app, options);
}
