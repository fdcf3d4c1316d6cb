/** Downloads from the host, and apps on their way to it. */
import { withRemedy } from "../../support/errors.ts";
import { listed } from "../../support/text.ts";
import type { DownloadName } from "../downloads.ts";
import { host } from "./connection.ts";
import { element } from "./dom.ts";
import { toast } from "./notices.ts";

/** Returns undefined, once the user has been told why, if the host refused or is gone. */
function orToast<Result>(asking: Promise<Result>): Promise<Result | undefined> {
  return asking.catch((error) => void toast(withRemedy(error), "error"));
}

/** Returns the name that the file was saved under. */
export async function download(
  name: DownloadName,
  query: Record<string, string> = {},
): Promise<string | undefined> {
  const saved = await orToast(host.download(name, new URLSearchParams(query)));
  if (!saved) return undefined;
  const href = URL.createObjectURL(saved.content);
  element("a", { href, download: saved.file }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
  return saved.file;
}

/** Uploads an app, with or without its manifest. */
async function upload(files: readonly File[]): Promise<void> {
  const sidecar = files.find(({ name }) => /\.json$/i.test(name));
  const [app, ...others] = files.filter((file) => file !== sidecar);
  if (!app || others.length > 0) {
    return toast(`Give one ${listed(host.appTypes, "or")}, and its .json if it has one.`, "error");
  }
  if (sidecar?.size === 0) return toast(`${sidecar.name} is empty.`, "error");
  const notice = await orToast(host.load(app, sidecar));
  if (notice) toast(`${notice.title}\n${notice.message ?? ""}`.trim(), notice.tone);
}

export function chooseApp(): void {
  const chooser = element("input", {
    type: "file",
    multiple: true,
    accept: [...host.appTypes, ".json"].join(),
  });
  chooser.addEventListener("change", () => upload([...(chooser.files ?? [])]));
  chooser.click();
}

/** Returns the element that is shown while files are dragged over the page. */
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
