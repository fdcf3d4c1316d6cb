/** An exported page: the viewer, with the device in the page itself. */
import { withRemedy } from "../../support/errors.ts";
import { printable } from "../../support/text.ts";
import { checkDeliverySize } from "../deliveries.ts";
import { DOWNLOADS } from "../downloads.ts";
import { CONTENTS_ID, type Contents } from "../export/contents.ts";
import { noticeView, toast } from "../page/notices.ts";
import { showViewer } from "../page/viewer.ts";
import { noticeOfError } from "../status/notices.ts";
import { Tab } from "../tab.ts";
import { auditCard, storageCard, welcome } from "./cards.ts";
import { Player } from "./player.ts";

const contents: Contents = JSON.parse(document.getElementById(CONTENTS_ID)?.textContent ?? "");
const player = new Player(contents, ({ message, remedy }) =>
  toast(`${printable(message)}\n${remedy}`, "warning"),
);
const audit = auditCard(contents.audits);
const saved = storageCard(() => player.wipe().catch((error) => toast(withRemedy(error), "error")));
let tab: Tab;

async function bytesOf(file: File): Promise<Uint8Array> {
  return new Uint8Array(await file.arrayBuffer());
}

showViewer(
  {
    appTypes: [".wasm", ".akpkg"],
    connect(page) {
      tab = new Tab({ isClogged: false, send: page.receive });
      player.audience.add(tab);
      page.link("open");
    },
    send: (message) => tab.receive(message),
    async download(name, query) {
      const { file, type, body } = await DOWNLOADS[name](player.audience.current(), query);
      return { file, content: new Blob([body as BlobPart], { type }) };
    },
    async load(app, sidecar) {
      checkDeliverySize(app.name, app.size, sidecar?.size ?? 0);
      const delivery = {
        file: app.name,
        bytes: await bytesOf(app),
        sidecar: sidecar && (await bytesOf(sidecar)),
      };
      const notice = await player.load(delivery);
      audit.withdraw();
      document.querySelector(".welcome")?.remove();
      return notice;
    },
  },
  { above: [audit.root], below: [saved] },
);

if (contents.apps.length === 0) document.body.append(welcome());
else {
  player.start().catch((error) => {
    const failure = noticeView("banner");
    const empty = welcome();
    empty.prepend(failure.root);
    document.body.append(empty);
    failure.update(noticeOfError("The app cannot start in this browser", error));
  });
}
