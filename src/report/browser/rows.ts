// A table of any length, of which only the rows in sight are in the document.
import { fill, html, type Content } from './dom';

/** As in the style sheet. */
const ROW_HEIGHT = 26;
const SPARE_ROWS = 4;

interface RowsOptions<Row> {
  readonly label: string;
  /** For `grid-template-columns`. */
  readonly columns: string;
  readonly heads: readonly Content[];
  readonly cells: (row: Row, isActive: boolean) => readonly Content[];
  /** `column` is given for a click. */
  readonly choose: (row: Row, column?: number) => void;
}

export class Rows<Row> {
  readonly element: HTMLElement;
  private readonly options: RowsOptions<Row>;
  private readonly head: HTMLElement;
  private readonly body = html('div', { role: 'rowgroup', class: 'body' });
  private rows: readonly Row[] = [];
  private active = -1;

  constructor(options: RowsOptions<Row>) {
    const { label, columns, heads } = options;
    this.options = options;
    this.head = html(
      'div',
      { role: 'row', class: 'head' },
      heads.map((head) => html('div', { role: 'columnheader' }, head)),
    );
    const attributes = {
      role: 'grid',
      class: 'rows',
      tabindex: 0,
      'aria-label': label,
      style: `--columns: ${columns}`,
    };
    this.element = html('div', attributes, this.head, this.body);
    this.element.addEventListener('scroll', () => this.draw());
    this.element.addEventListener('keydown', (event) => this.press(event));
    // Not `click`, which is lost if a scroll draws the rows anew while the button is down.
    this.body.addEventListener('mousedown', (event) => this.point(event));
    new ResizeObserver(() => this.draw()).observe(this.element);
  }

  /** The active row stays where it is if it still passes the test, which several may. */
  show(rows: readonly Row[], isChosen: (row: Row) => boolean): void {
    if (rows !== this.rows) {
      [this.rows, this.active] = [rows, -1];
      this.body.style.height = `${rows.length * ROW_HEIGHT}px`;
      this.element.setAttribute('aria-rowcount', `${rows.length + 1}`);
      this.element.scrollTop = 0;
    }
    if (this.active < 0 || !isChosen(rows[this.active])) this.active = rows.findLastIndex(isChosen);
    if (this.active >= 0) this.reveal(this.active);
    this.draw();
  }

  /** Takes the focus, and chooses the first row unless one is chosen. */
  enter(): void {
    this.element.focus();
    this.moveTo(Math.max(this.active, 0));
  }

  private get room(): number {
    return this.element.clientHeight - this.head.offsetHeight;
  }

  private reveal(index: number): void {
    const { element, room } = this;
    const wanted = index * ROW_HEIGHT;
    const nearest = Math.min(wanted, Math.max(element.scrollTop, wanted + ROW_HEIGHT - room));
    element.scrollTop = Math.abs(nearest - element.scrollTop) > room / 2 ? wanted - room / 3 : nearest;
  }

  private moveTo(index: number, column?: number): void {
    if (this.rows.length === 0) return;
    this.active = Math.max(0, Math.min(index, this.rows.length - 1));
    this.reveal(this.active);
    this.draw();
    this.options.choose(this.rows[this.active], column);
  }

  private press(event: KeyboardEvent): void {
    const page = Math.max(Math.floor(this.room / ROW_HEIGHT) - 1, 1);
    const steps = { ArrowDown: 1, ArrowUp: -1, PageDown: page, PageUp: -page, End: Infinity, Home: -Infinity };
    if (!Object.hasOwn(steps, event.key) || event.altKey) return;
    event.preventDefault();
    this.moveTo(this.active + steps[event.key as keyof typeof steps]);
  }

  private point(event: MouseEvent): void {
    const cell = (event.target as Element).closest('[role=gridcell]');
    const row = cell?.parentElement;
    if (!row || event.button !== 0) return;
    event.preventDefault();
    this.element.focus();
    this.moveTo(Number(row.ariaRowIndex) - 2, [...row.children].indexOf(cell));
  }

  private draw(): void {
    const { scrollTop, clientHeight } = this.element;
    const first = Math.max(Math.floor(scrollTop / ROW_HEIGHT) - SPARE_ROWS, 0);
    const shown = this.rows.slice(first, Math.ceil((scrollTop + clientHeight) / ROW_HEIGHT) + SPARE_ROWS);
    const rowOf = (row: Row, index: number): HTMLElement =>
      html(
        'div',
        { role: 'row', id: `row-${index}`, 'aria-rowindex': index + 2, 'aria-selected': `${index === this.active}` },
        this.options.cells(row, index === this.active).map((cell) => html('div', { role: 'gridcell' }, cell)),
      );
    this.body.style.paddingTop = `${first * ROW_HEIGHT}px`;
    fill(
      this.body,
      shown.map((row, offset) => rowOf(row, first + offset)),
    );
    this.element.setAttribute('aria-activedescendant', this.active < 0 ? '' : `row-${this.active}`);
  }
}
