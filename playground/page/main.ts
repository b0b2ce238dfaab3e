import { dismissNotice, notify, setUpDivider, setUpTheme } from "./panes/page-frame.ts";
import { Sidebar } from "./panes/sidebar.ts";
import { GROUPS, type Sample } from "./state/examples.ts";
import { carriesWork, linkTo, workIn } from "./state/link.ts";
import { type Current, draftOf, loadCurrent, saveCurrent, saveDraft } from "./state/storage.ts";
import { byId, html } from "./widgets/dom.ts";
import { Workbench } from "./workbench.ts";

let current: Current = loadCurrent() ?? { work: GROUPS[0].entries[0].work };
/** Whether the page holds edits that the browser refused to store. */
let isUnsaved: boolean = false;

const sidebar: Sidebar = new Sidebar(open);
const workbench: Workbench = new Workbench({
  onEdit: save,
  onView: (): void => void remember(current.id),
  onSample: ({ program, start }: Sample): void => void open({ work: { ...workbench.work, program, start } }),
});

/** Returns whether the work will be there after a reload. */
function open({ id, work }: Current): boolean {
  if (isUnsaved && !confirm("Your edits could not be saved. Leave them?")) return false;
  isUnsaved = false;
  dismissNotice();
  workbench.load(work);
  return remember(id);
}

function remember(id: string | undefined): boolean {
  current = { id, work: workbench.work };
  sidebar.show(current);
  return saveCurrent(current);
}

function save(): void {
  const id = saveDraft(current, workbench.work);
  // The notice may show a link, which no longer holds the current work.
  if (id !== undefined) dismissNotice();
  else if (!isUnsaved)
    notify("The browser's storage is full or switched off, so your edits are not saved. Copy a link to keep them.");
  isUnsaved = id === undefined;
  remember(id);
}

async function share(): Promise<void> {
  const link = await linkTo(workbench.work);
  if (link === undefined) return notify("The term and the program are too large for a link.");
  // Without HTTPS there is no clipboard, and a browser may refuse it anywhere.
  const isCopied = await navigator.clipboard?.writeText(link).then(
    () => true,
    () => false,
  );
  const field = html("input", { readonly: "", "aria-label": "Link", value: link });
  const reach = location.protocol === "file:" || location.hostname === "127.0.0.1" ? ", and opens on this machine" : "";
  notify(`${isCopied ? "Copied." : "Copy it from here."} The link holds the term and the program${reach}.`, field);
  if (!isCopied) field.select();
}

/** The fragment is dropped once the work is stored, or a reload would undo the edits that follow. */
async function followLink(otherwise?: Current): Promise<void> {
  const work = await workIn(location.hash);
  if (!work && otherwise) open(otherwise);
  if (!work) notify("This link is damaged, perhaps cut short, so it was not opened.");
  if (!work || open({ id: draftOf(work), work })) history.replaceState(null, "", location.href.replace(/#.*/, ""));
}

setUpTheme();
setUpDivider(byId("columns"), 57);
setUpDivider(byId("rows"), 48);
byId("share").addEventListener("click", share);
addEventListener("hashchange", () => carriesWork(location.hash) && followLink());
addEventListener("beforeunload", (event) => isUnsaved && event.preventDefault());
if (carriesWork(location.hash)) void followLink(current);
else open(current);
