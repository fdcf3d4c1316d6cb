import type { Provider } from "../../devices/provider.ts";
import { AkiraError, messageOf } from "../../support/errors.ts";
import { PROVIDER_GLOBAL } from "../export/contents.ts";

/** Evaluates the provider that the export carried. The export has checked that it gives a function. */
export async function loadCarriedProvider(file: string): Promise<Provider> {
  try {
    return await Reflect.get(globalThis, PROVIDER_GLOBAL)();
  } catch (error) {
    throw new AkiraError(
      `The provider ${file} fails in a page: ${messageOf(error)}`,
      "It may use only what a browser has.",
    );
  }
}
