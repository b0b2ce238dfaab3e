import { type Inputs, OUTPUT, PROGRAM, type Problem, type ProblemLocation } from "../protocol.ts";
import { notify } from "./panes/page-frame.ts";
import { ProgramPane } from "./panes/program-pane.ts";
import { TermPane } from "./panes/term-pane.ts";
import { entryTitled, type Sample } from "./state/examples.ts";
import { VIEWS, type ViewName, type Work } from "./state/work.ts";
import { AmbiguityView } from "./views/ambiguity-view.ts";
import { ConsoleView } from "./views/console-view.ts";
import { LayersView } from "./views/layers-view.ts";
import { OutputView } from "./views/output-view.ts";
import { StepsView } from "./views/steps-view.ts";
import { TreesView } from "./views/trees-view.ts";
import { button, byId, fill } from "./widgets/dom.ts";
import { Tabs } from "./widgets/tabs.ts";
import { Cancelled, WorkerClient } from "./worker-client.ts";

export interface WorkEvents {
  onEdit(): void;
  onView(): void;
  onSample(sample: Sample): void;
}

const TYPING_PAUSE_MS: number = 150;
const MAX_REMEMBERED: number = 200;
/** The first search is short, so that an ambiguous text shows early. The next follows only if nothing was decided. */
const SEARCH_SECONDS: readonly number[] = [2, 10];

/** The reason why the results on the page are out of date. */
type Obstacle = "term" | "program" | "ambiguity" | "output" | "stopped";

/** Keeps the results in step with the term and the program, and the program with an edited output. */
export class Workbench {
  // Each job has its own worker, so that neither a long check nor a picture delays the output.
  private readonly running: WorkerClient = new WorkerClient(() => this.showStatus());
  private readonly checking: WorkerClient = new WorkerClient(() => this.showStatus());
  private readonly drawing: WorkerClient = new WorkerClient(() => this.showStatus());

  private readonly layout: HTMLSelectElement = byId("layout");
  private readonly tabs: Tabs<ViewName>;
  private readonly term: TermPane;
  private readonly program: ProgramPane;
  private readonly output: OutputView;
  private readonly console: ConsoleView;
  private readonly steps: StepsView;
  private readonly trees: TreesView;
  private readonly ambiguity: AmbiguityView;
  private readonly layers: LayersView;

  private title: string = "";
  private view: ViewName = "output";
  /** Counts edits, so that an answer to an earlier text is dropped. */
  private editCount: number = 0;
  private debounce: number | undefined;
  /** Whether the last edit was to the output, which the program must then follow. */
  private outputLeads: boolean = false;
  /** While the output leads, so that undoing an edit of it brings back the very program, with its macros and comments. */
  private readonly programsByOutput: Map<string, string> = new Map();
  private isSettled: boolean = false;
  private obstacle: Obstacle | undefined;
  /** The term that is being checked or has been, with what reducing it and checking it found. */
  private analysed: { readonly term: string; reduced: readonly Problem[]; checked: readonly Problem[] } | undefined;

  constructor(private readonly events: WorkEvents) {
    const onEdit = (): void => {
      this.schedule(TYPING_PAUSE_MS);
      events.onEdit();
    };
    const goTo = (place: ProblemLocation): void => this.goTo(place);
    const onPoint = (offset: number | undefined): void => this.output.pointAtProgram(offset);
    this.tabs = new Tabs(byId("views"), (view) => {
      this.showView(view);
      events.onView();
    });
    this.tabs.offer(new Map(VIEWS.map((view) => [view, view[0].toUpperCase() + view.slice(1)])));
    this.term = new TermPane(onEdit, goTo);
    this.program = new ProgramPane({ onEdit, onPoint, goTo, onSample: events.onSample });
    this.output = new OutputView(this.program.editor, {
      onEdit: (): void => this.schedule(TYPING_PAUSE_MS, true),
      onLeave: (): void => this.schedule(0),
      goTo,
    });
    this.console = new ConsoleView({ onChange: (): void => this.showStatus(), goTo });
    this.steps = new StepsView(this.drawing, goTo, () => this.draw());
    this.trees = new TreesView(this.drawing, this.program.editor, () => this.draw());
    this.layers = new LayersView(this.drawing, runTask);
    this.ambiguity = new AmbiguityView(this.tabs.tab("ambiguity") as HTMLElement, goTo, () =>
      runTask(this.check([60])),
    );
    this.layout.addEventListener("change", () => {
      this.schedule(0);
      events.onView();
    });
    byId("stop").addEventListener("click", () =>
      this.obstacle === "stopped" ? this.schedule(0, this.outputLeads) : this.stop(),
    );
    byId("enlarge").addEventListener("click", () => this.enlarge(!byId("editors").hidden));
    // This listens before the editors do, which would insert a line.
    addEventListener("keydown", (event) => this.runOnShortcut(event), { capture: true });
  }

  get work(): Work {
    return { ...this.inputs, title: this.title, view: this.view };
  }

  load({ title, term, program, start, layout, view }: Work): void {
    const entry = entryTitled(title);
    this.title = title;
    this.analysed = undefined;
    this.obstacle = undefined;
    this.layout.value = layout;
    byId("hint").textContent = entry?.hint ?? "";
    this.term.load(term);
    this.program.load(program, start, entry?.samples ?? []);
    for (const each of [this.output, this.console, this.steps, this.trees, this.layers]) each.clear();
    this.ambiguity.showProgram(undefined);
    this.ambiguity.showCheck("");
    this.checking.cancel();
    this.schedule(0);
    this.showView(view);
  }

  private get inputs(): Inputs {
    const layout = this.layout.value as Inputs["layout"];
    return { term: this.term.editor.text, program: this.program.editor.text, start: this.program.start, layout };
  }

  private schedule(delay: number, outputLeads: boolean = false): void {
    this.editCount++;
    this.outputLeads = outputLeads;
    if (!outputLeads) this.programsByOutput.clear();
    this.isSettled = false;
    this.output.outdate(outputLeads);
    this.console.outdate();
    this.drawing.cancel();
    if (this.obstacle === "stopped") this.showObstacle(undefined);
    clearTimeout(this.debounce);
    this.debounce = setTimeout(() => {
      this.debounce = undefined;
      runTask(this.refresh(), () => {
        this.showObstacle("stopped");
        this.console.settle();
        this.showStatus();
      });
    }, delay);
    this.showStatus();
  }

  private async refresh(): Promise<void> {
    const { editCount } = this;
    const isCurrent = (): boolean => editCount === this.editCount;
    const hasProgram = !this.outputLeads || (await this.followOutput(isCurrent));
    if (hasProgram) await this.run(isCurrent);
    if (!isCurrent() || this.obstacle === "term") return;
    // The colours come last, so that they never delay the output.
    const colours = await this.running.send("colours", { ...this.inputs, output: this.output.editor.text });
    if (!isCurrent()) return;
    this.program.editor.colour(colours.program);
    this.output.editor.colour(colours.output);
  }

  /** Returns whether there is a program for the edited output. If there is none, the last one stays. */
  private async followOutput(isCurrent: () => boolean): Promise<boolean> {
    const { inputs } = this;
    const output = this.output.editor.text;
    const known = this.programsByOutput.get(output) ?? inputs.program;
    const { program, problems } = await this.running.send("reverse", { ...inputs, program: known, output });
    if (!isCurrent()) return false;
    this.output.showProblems(problems);
    if (program === undefined) {
      this.settle("output");
      return false;
    }
    this.program.follow(program);
    this.events.onEdit();
    return true;
  }

  private async run(isCurrent: () => boolean): Promise<void> {
    const { inputs } = this;
    const { term } = inputs;
    const reduction = await this.running.send("reduce", { term });
    if (!isCurrent()) return;
    // A syntax error hides what the term includes.
    if (reduction.isSound || reduction.includes.length > 0) this.term.showIncludes(reduction.includes);
    if (this.analysed?.term !== term) {
      this.analysed = { term, reduced: reduction.problems, checked: [] };
      this.checking.cancel();
      if (reduction.isSound) runTask(this.check(SEARCH_SECONDS));
      else this.ambiguity.showCheck("");
    }
    this.showTermProblems();
    if (!reduction.isSound) {
      this.program.showProblems([]);
      this.ambiguity.showProgram(undefined);
      return this.settle("term");
    }
    this.program.offerStarts(inputs.start, reduction);
    const { problems, output, ambiguity } = await this.running.send("run", inputs);
    if (!isCurrent()) return;
    this.program.showProblems(problems);
    this.ambiguity.showProgram(ambiguity);
    if (output) this.output.show(output, inputs.program, this.outputLeads);
    if (output) this.console.show(output, inputs.program);
    if (output && this.programsByOutput.size < MAX_REMEMBERED && !this.programsByOutput.has(output.shown))
      this.programsByOutput.set(output.shown, inputs.program);
    this.settle(output ? undefined : ambiguity ? "ambiguity" : "program");
  }

  private async check(searches: readonly number[]): Promise<void> {
    const { analysed } = this;
    if (!analysed) return;
    this.ambiguity.showCheck("Checking the grammar…");
    for (const seconds of searches) {
      const checked = await this.checking.send("check", { term: analysed.term, seconds });
      if (checked.verdict === "undecided" && !checked.isFinished && seconds !== searches.at(-1)) continue;
      analysed.checked = checked.problems.filter(({ severity }) => severity !== "note");
      this.ambiguity.showCheck(checked);
      return this.showTermProblems();
    }
  }

  private showTermProblems(): void {
    const { analysed } = this;
    if (analysed?.term === this.term.editor.text) this.term.showProblems([...analysed.reduced, ...analysed.checked]);
  }

  private settle(obstacle: Obstacle | undefined): void {
    this.isSettled = true;
    this.console.settle();
    this.showObstacle(obstacle);
    this.draw();
  }

  private draw(): void {
    if (!this.isSettled || this.isBlocked) return;
    if (this.view === "steps") runTask(this.steps.show(this.inputs));
    else if (this.view === "trees") runTask(this.trees.show(this.inputs));
    else if (this.view === "layers") runTask(this.layers.show(this.inputs.term));
  }

  private stop(): void {
    if (this.checking.isBusy) this.ambiguity.showStopped();
    if (this.isWorking) {
      this.analysed = undefined;
      this.showObstacle("stopped");
    }
    clearTimeout(this.debounce);
    this.debounce = undefined;
    for (const client of [this.running, this.checking, this.drawing]) client.stop();
    this.console.stop();
    this.console.settle();
    this.showStatus();
  }

  private runOnShortcut(event: KeyboardEvent): void {
    if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey) || !this.console.isOffered) return;
    event.preventDefault();
    event.stopPropagation();
    this.tabs.tab("output")?.click();
    this.console.run();
  }

  private showView(view: ViewName): void {
    this.view = view;
    this.tabs.select(view);
    for (const each of VIEWS) byId(`${each}-view`).hidden = each !== view;
    for (const each of ["output", "steps", "trees"]) byId(`${each}-tools`).hidden = each !== view;
    this.ambiguity.centre();
    this.showObstacle(this.obstacle);
    this.showStatus();
    this.draw();
  }

  /**
   * Whether the obstacle affects the current view. The ambiguities and the layers do not need a valid program, and an
   * error in the output leaves a valid one.
   */
  private get isBlocked(): boolean {
    if (this.obstacle === "output") return false;
    const needsProgram = this.view !== "ambiguity" && this.view !== "layers";
    return this.obstacle === "term" || this.obstacle === "stopped" || (this.obstacle !== undefined && needsProgram);
  }

  private showObstacle(obstacle: Obstacle | undefined): void {
    this.obstacle = obstacle;
    const words: Record<Obstacle, string> = {
      term: "Not up to date: see the error below the term.",
      program: "Not up to date: see the error below the program.",
      ambiguity: "Not up to date: the program has two readings.",
      output: "Not up to date: see the error below the output.",
      stopped: "Stopped. The next edit starts again.",
    };
    const show = (): void => {
      this.tabs.tab("ambiguity")?.click();
      this.tabs.tab("ambiguity")?.focus();
    };
    const offer = obstacle === "ambiguity" && button({}, show, "Show both trees");
    fill(byId("obstacle"), ...(obstacle && this.isBlocked ? [words[obstacle], offer] : []));
    byId("program-behind").textContent = obstacle === "output" ? words.output : "";
  }

  private get isWorking(): boolean {
    return this.debounce !== undefined || this.running.isBusy || this.drawing.isBusy;
  }

  private showStatus(): void {
    const { isWorking } = this;
    const isBusy = isWorking || this.checking.isBusy;
    const isStopped = this.obstacle === "stopped";
    byId("results").ariaBusy = String(isBusy);
    // Beside the output, the console has a status of its own.
    const runsUnseen = this.console.isRunning && this.view !== "output";
    byId("status").textContent = isWorking ? "Working…" : runsUnseen ? "Running…" : isBusy ? "Checking…" : "";
    byId("stop").textContent = isStopped ? "Run again" : "Stop";
    byId<HTMLButtonElement>("stop").disabled = !isBusy && !isStopped && !this.console.isRunning;
  }

  private goTo(place: ProblemLocation): void {
    if (place.file !== OUTPUT) this.enlarge(false);
    if (place.file === OUTPUT) this.output.editor.select(place);
    else if (place.file === PROGRAM) this.program.editor.select(place);
    else this.term.reveal(place);
  }

  private enlarge(isLarge: boolean): void {
    byId("enlarge").textContent = isLarge ? "Show the editors" : "Enlarge";
    for (const id of ["editors", "rows"]) byId(id).hidden = isLarge;
  }
}

function runTask(task: Promise<void>, onFault?: () => void): void {
  task.catch((thrown: Error) => {
    if (thrown instanceof Cancelled) return;
    notify(`That could not be worked out: ${thrown.message}`);
    onFault?.();
  });
}
