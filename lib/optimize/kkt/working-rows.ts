/**
 * The factor form under many sparse rows. Its sums cost the square of the rows that it knows, so it is given only a working set:
 * the active rows, and a few slots for those that have just left or are about to join. Any other row's rate is a sparse dot.
 */
import type { CompressedRows } from '../compressed-rows.ts';
import { differsAmongPieces } from '../owners.ts';
import type { Program } from '../program.ts';
import { FactorForm } from './factor.ts';
import type { KktForm, Rates } from './form.ts';

/** The slots that a working set starts with beyond its active rows. When all are active, a larger one is built. */
const SPARE_SLOTS = 12;
/** A row that depends on the active ones has a rate of rounding, which in the factor form is below this share of the step. */
const DEPENDENT_RATE = 1e-11;
const EMPTY = -1;

type Basis = Pick<KktForm, 'free' | 'size' | 'active'>;

interface WorkingSet {
  /** Over a program whose rows are the slots. */
  readonly form: FactorForm;
  /** The row in each slot, or EMPTY. */
  readonly slots: number[];
  readonly rates: Rates;
}

export class WorkingRowsForm implements KktForm {
  readonly active: number[];
  readonly stable = false;
  readonly updates = 1;

  private readonly program: Program;
  private readonly rows: CompressedRows;
  private readonly flatness: number;
  private readonly refines: boolean;
  /** The rows in which an asset's pieces differ. The factor form stores those in another way, so they keep the first slots. */
  private readonly permanent: readonly number[];
  private working: WorkingSet;
  private lastFilled = 0;

  constructor(program: Program, rows: CompressedRows, from: Basis, flatness: number, refines: boolean) {
    const owners = program.quadratic.pieces?.owners;
    this.program = program;
    this.rows = rows;
    this.flatness = flatness;
    this.refines = refines;
    this.permanent = [...program.rows.keys()].filter((r) => differsAmongPieces(owners, program.rows[r].coefficients));
    this.active = [...from.active];
    this.working = this.build(from);
  }

  get free(): Int32Array {
    return this.working.form.free;
  }

  get size(): number {
    return this.working.form.size;
  }

  get flat(): boolean {
    return this.working.form.flat;
  }

  get broken(): boolean {
    return this.working.form.broken;
  }

  get bordered(): readonly number[] {
    return this.working.form.bordered;
  }

  takesPlainly(variable: number): boolean {
    return this.working.form.takesPlainly(variable);
  }

  freeVariable(variable: number): true {
    return this.working.form.freeVariable(variable);
  }

  fixVariable(variable: number): void {
    this.working.form.fixVariable(variable);
  }

  activateRow(row: number): void {
    const slot = this.slotFor(row);
    this.working.form.activateRow(slot);
    this.active.push(row);
  }

  releaseRow(row: number): void {
    const { form, slots } = this.working;
    form.releaseRow(slots.indexOf(row));
    this.active.splice(this.active.indexOf(row), 1);
    if (slots.length > this.permanent.length + 2 * (this.active.length + SPARE_SLOTS)) this.working = this.build(this);
  }

  independence(row: number): number {
    const { coefficients } = this.program.rows[row];
    if (!this.free.subarray(0, this.size).some((variable) => coefficients[variable] !== 0)) return 0;
    const slot = this.slotFor(row);
    return this.working.form.independence(slot);
  }

  respond(d: Float64Array, noise: number, out: Rates): void {
    this.working.form.respond(d, noise, this.working.rates);
    this.writeRates(out);
  }

  slide(out: Rates): void {
    this.working.form.slide(this.working.rates);
    this.writeRates(out);
  }

  /** From the rates over the working set to those of every constraint. */
  private writeRates(out: Rates): void {
    const { slots, rates } = this.working;
    const { value, dual } = out;
    const n = this.program.lower.length;
    out.step = rates.step;
    out.residual = rates.residual;
    value.set(rates.value.subarray(0, n));
    dual.fill(0, n).set(rates.dual.subarray(0, n));
    this.rows.dots(value, value, n);
    const rounding = DEPENDENT_RATE * rates.step;
    for (let i = n; i < value.length; i++) if (Math.abs(value[i]) <= rounding) value[i] = 0;
    for (let slot = 0; slot < slots.length; slot++) {
      if (slots[slot] === EMPTY) continue;
      value[n + slots[slot]] = rates.value[n + slot];
      dual[n + slots[slot]] = rates.dual[n + slot];
    }
  }

  /** The row's slot. One that has none takes the next, in turn, that is not active. */
  private slotFor(row: number): number {
    const { form, slots } = this.working;
    if (slots.includes(row)) return slots.indexOf(row);
    for (let step = 1; step <= slots.length; step++) {
      const slot = (this.lastFilled + step) % slots.length;
      if (slot < this.permanent.length || form.active.includes(slot)) continue;
      form.replaceRow(slot, this.program.rows[row].coefficients);
      slots[slot] = row;
      this.lastFilled = slot;
      return slot;
    }
    this.working = this.build(this);
    return this.slotFor(row);
  }

  private build({ free, size, active }: Basis): WorkingSet {
    const { program } = this;
    const n = program.lower.length;
    const spare = Array(SPARE_SLOTS + (active.length >> 3)).fill(EMPTY);
    const slots = [...new Set([...this.permanent, ...active]), ...spare];
    const blank = { coefficients: new Float64Array(n), lower: -Infinity, upper: Infinity };
    const rows = slots.map((row) => (row === EMPTY ? blank : program.rows[row]));
    const from = { free, size, active: active.map((row) => slots.indexOf(row)) };
    const form = new FactorForm({ ...program, rows }, from, this.flatness, this.refines);
    const count = n + slots.length;
    const rates = { value: new Float64Array(count), dual: new Float64Array(count), step: 0, residual: 0 };
    return { form, slots, rates };
  }
}

/** Either of the forms that work through the factors. */
export const isByFactors = (form: KktForm): form is FactorForm | WorkingRowsForm =>
  form instanceof FactorForm || form instanceof WorkingRowsForm;
