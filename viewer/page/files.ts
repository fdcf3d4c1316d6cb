/** Downloads from the host, and apps on their way to it. */
import type { Notice } from "../protocol.ts";
import { element } from "./dom.ts";
import { toast } from "./notices.ts";

/** Undefined, once the user has been told why, if the host refused or is gone. */
async function ask(address: string, request?: RequestInit): Promise<Response | undefined> {
  const response = await fetch(address, request).catch(() => undefined);
  if (response?.ok) return response;
  toast(response ? await response.text() : "akira is not answering.", "error");
  return undefined;
}

/** Gives the name that the file was saved under. */
export async function download(address: string, method = "GET"): Promise<string | undefined> {
  const response = await ask(address, { method });
  if (!response) return undefined;
  const name = decodeURIComponent(
    response.headers.get("Content-Disposition")?.split("''")[1] ?? "",
  );
  const href = URL.createObjectURL(await response.blob());
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
  return name;
}

/** Takes an app, with or without its manifest. */
async function upload(files: readonly File[]): Promise<void> {
  const sidecar = files.find(({ name }) => /\.json$/i.test(name));
  const [app, ...others] = files.filter((file) => file !== sidecar);
  if (!app || others.length > 0) {
    return toast("Give one .wasm, .wat or .akpkg, and its .json if it has one.", "error");
  }
  if (sidecar?.size === 0) return toast(`${sidecar.name} is empty.`, "error");
  const query = new URLSearchParams({ file: app.name, sidecar: String(sidecar?.size ?? 0) });
  const body = new Blob(sidecar ? [app, sidecar] : [app]);
  const response = await ask(`app?${query}`, { method: "POST", body });
  if (!response) return;
  const { title, message = "", tone }: Notice = await response.json();
  toast(`${title}\n${message}`.trim(), tone);
}

export function chooseApp(): void {
  const chooser = element("input", {
    type: "file",
    multiple: true,
    accept: ".wasm,.wat,.akpkg,.json",
  });
  chooser.addEventListener("change", () => upload([...(chooser.files ?? [])]));
  chooser.click();
}

/** Gives what is shown while files are dragged over the page. */
export function dropZone(): HTMLElement {
  const zone = element("div", { class: "drop", hidden: true }, "Drop an app to run it");
  window.addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    zone.hidden = false;
  });
  zone.addEventListener("dragleave", () => {
    zone.hidden = true;
  });
  window.addEventListener("drop", (event) => {
    const files = [...(event.dataTransfer?.files ?? [])];
    zone.hidden = true;
    if (files.length === 0) return;
    event.preventDefault();
    void upload(files);
  });
  return zone;
}
