export { AkiraError } from "./support/errors.ts";
