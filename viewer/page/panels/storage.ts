import { formatBytes } from "../../../support/units.ts";
import type { StoredFile } from "../../protocol.ts";
import { assign, button, element, keyed, setText, type View } from "../dom.ts";
import { download } from "../files.ts";
import { card, type Panel } from "./panel.ts";

interface Listed extends StoredFile {
  readonly label: string;
}

function fileView(_: string, { app, path }: StoredFile): View<Listed> {
  const link = button({ class: "link name", title: "Download" }, () =>
    download("file", { app, path }),
  );
  const bytes = element("span", "figure");
  return {
    root: element("li", "file", link, bytes),
    update({ label, size }) {
      setText(link, label);
      setText(bytes, formatBytes(size));
    },
  };
}

export const storage: Panel = () => {
  const rows = keyed<Listed>(element("ul", "files"), fileView);
  const rest = element("p", "empty");
  return card("Files", [rows.root, rest], ({ files, fileCount, uses, apps }) => {
    rows.update(
      files.map((file) => {
        const whole = `${file.app}/${file.path}`;
        return [whole, { ...file, label: apps.length > 1 ? whole : file.path }];
      }),
    );
    setText(rest, fileCount === 0 ? "None yet." : `And ${fileCount - files.length} more.`);
    assign(rest, { hidden: fileCount > 0 && fileCount === files.length });
    return uses.includes("storage") || uses.includes("fs");
  });
};
