import type { EditorStyles } from "../../editor/host.ts";
import type { Display } from "../../editor/screen/display.ts";
import { TextBuffer } from "../../editor/text/buffer.ts";
import type { PickRequest } from "../../interpreter/builtins/pick-request.ts";
import type { Arrivals } from "./arrivals.ts";
import { fitsPreview, listView, pageHeight } from "./frame.ts";
import { PreviewPane } from "./preview.ts";

/** A list on the screen: its filter, its selection and its marks. */
export class OpenList {
  readonly filter: TextBuffer;
  readonly marked: Set<number> = new Set();
  private readonly pane: PreviewPane | undefined;
  /** The row that the user moved to, which stays selected as more arrive. Until then it is the best match. */
  private movedTo: number | undefined;
  /** The filter that the fields below are for. */
  private rankedFor: string | undefined;
  private order: readonly number[] = [];
  private focus: number = 0;
  private hadRows: boolean = false;

  constructor(
    private readonly request: PickRequest,
    private readonly arrivals: Arrivals,
    private readonly display: Display,
    private readonly styles: EditorStyles,
  ) {
    const { preview } = request.choices;
    this.filter = new TextBuffer(request.filter);
    this.pane = preview && new PreviewPane(preview, () => this.draw());
  }

  /** The row that is on the screen as selected for the filter as it is now. */
  get selected(): number | undefined {
    return this.rankedFor === this.filter.text ? this.order[this.focus] : undefined;
  }

  /** The screen says that none of the rows so far matches the filter as it is now. */
  get showsNoMatch(): boolean {
    return this.rankedFor === this.filter.text && this.order.length === 0 && this.hadRows;
  }

  get hasMoved(): boolean {
    return this.selected !== undefined && this.movedTo !== undefined;
  }

  get pageHeight(): number {
    return pageHeight(this.display.size, this.hasPreview);
  }

  private get hasPreview(): boolean {
    return this.pane !== undefined && fitsPreview(this.display.size);
  }

  paint(): void {
    if (this.rankedFor !== this.filter.text) this.movedTo = undefined;
    this.rankedFor = this.filter.text;
    this.hadRows = this.arrivals.rows.length > 0;
    this.order = this.arrivals.order(this.filter.text);
    this.focus = this.movedTo === undefined ? 0 : Math.max(0, this.order.indexOf(this.movedTo));
    this.draw();
  }

  move(step: number, { wraps }: { readonly wraps: boolean }): void {
    const { length } = this.order;
    const target = this.focus + step;
    this.focus = wraps ? (target + length) % length : Math.max(0, Math.min(length - 1, target));
    this.movedTo = this.order[this.focus];
    this.draw();
  }

  close(): void {
    this.pane?.linesFor(undefined);
    this.display.erase();
  }

  private draw(): void {
    const { request, styles, arrivals, filter, marked, display } = this;
    const [order, focus] = [this.order, this.focus];
    const preview = this.hasPreview ? this.pane?.linesFor(arrivals.rows[order[focus] ?? -1]) : undefined;
    display.paint(listView({ request, styles, arrivals, filter, order, focus, marked, preview }, display.size));
  }
}
