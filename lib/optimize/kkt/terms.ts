/** What each variable adds to the factor form's M: its row hⱼ, and the weight that goes with it. See factor.ts. */
import { padded, type Workspace } from '../../linalg/workspace.ts';
import { type LowRank, type Program, quadraticOfAssets, type Row } from '../program.ts';
import type { Expansion } from './expansion.ts';

/** A specific variance below this share of the asset's variance, or of a typical one, is too small to divide by. */
const LEAST_SPECIFIC = 1e-4;
/** Dividing by a Dⱼ below this magnifies rounding enough to raise false events, unless each solve is corrected. */
export const SMALL_SPECIFIC = 1e-2;
/**
 * With fewer free variables than this beyond one for each active row, the rates are small differences. The factor form would lose
 * two digits there, and a major iteration's long moves would carry that rounding far.
 */
export const NEAR_VERTEX = 3;
/** The objective and its tie-break each have a column beside the rows. */
export const OBJECTIVES = 2;

/** Each asset's Dⱼ, or 0 where that is too small. */
function usableSpecific({ specific, scale }: LowRank, diagonal: Float64Array): Float64Array {
  const usable = new Float64Array(specific.length);
  for (let asset = 0; asset < usable.length; asset++) {
    const variance = scale * specific[asset];
    if (variance >= LEAST_SPECIFIC * Math.max(1, diagonal[asset])) usable[asset] = variance;
  }
  return usable;
}

/** The number of factors, if most assets have a specific variance for the factor form to work with. */
export function factorsOf({ quadratic }: Program): number | undefined {
  const { lowRank, diagonal } = quadraticOfAssets(quadratic);
  if (!lowRank) return undefined;
  let usable = 0;
  for (const variance of usableSpecific(lowRank, diagonal)) if (variance > 0) usable++;
  return 2 * usable >= diagonal.length ? lowRank.factors : undefined;
}

function writeByVariable(rows: readonly Row[], out: Float64Array): void {
  for (let r = 0; r < rows.length; r++) {
    const { coefficients } = rows[r];
    for (let j = 0; j < coefficients.length; j++) out[j * rows.length + r] = coefficients[j];
  }
}

export class Terms {
  /** The linear terms whose entries end each hⱼ. */
  readonly objectives: (Float64Array | undefined)[] = Array(OBJECTIVES).fill(undefined);

  private readonly program: Program;
  private readonly lowRank: LowRank;
  private readonly expansion: Expansion;
  private readonly specific: Float64Array;
  private readonly variances: Float64Array;
  private readonly h: Float64Array;
  /** Each variable's entries in the rows, side by side. Read from the rows themselves, each would miss the cache. */
  private readonly entries: Float64Array;

  static room({ lower, rows }: Program, width: number): number {
    return padded(width) + padded(lower.length * rows.length);
  }

  constructor(workspace: Workspace, program: Program, expansion: Expansion) {
    const { lowRank, diagonal } = quadraticOfAssets(program.quadratic);
    this.program = program;
    this.lowRank = lowRank as LowRank;
    this.expansion = expansion;
    this.specific = usableSpecific(this.lowRank, diagonal);
    this.variances = diagonal;
    this.h = workspace.zeros(expansion.stack.width);
    this.entries = workspace.unset(program.lower.length * program.rows.length);
    writeByVariable(program.rows, this.entries);
  }

  replaceRow(row: number, coefficients: Float64Array): void {
    const rows = this.program.rows.length;
    for (let j = 0; j < coefficients.length; j++) this.entries[j * rows + row] = coefficients[j];
  }

  /** Dⱼ, or 0 where that is too small to divide by. */
  specificOf(variable: number): number {
    return this.specific[this.assetOf(variable)];
  }

  /** Whether Dⱼ is exactly 0, as that of cash is. */
  hasNoSpecific(variable: number): boolean {
    return this.lowRank.specific[this.assetOf(variable)] === 0;
  }

  assetsWithSmallSpecific(): number[] {
    const assets: number[] = [];
    for (let asset = 0; asset < this.specific.length; asset++)
      if (this.specific[asset] < SMALL_SPECIFIC) assets.push(asset);
    return assets;
  }

  /** hⱼ, which the next call overwrites. */
  rowOf(variable: number): Float64Array {
    const { h, objectives, entries } = this;
    const { factors, loadings, scale } = this.lowRank;
    const rows = this.program.rows.length;
    const root = Math.sqrt(scale);
    const first = this.assetOf(variable) * factors;
    for (let f = 0; f < factors; f++) h[f] = root * loadings[first + f];
    for (let r = 0; r < rows; r++) h[factors + r] = entries[variable * rows + r];
    for (let i = 0; i < OBJECTIVES; i++) h[factors + rows + i] = objectives[i]?.[variable] ?? 0;
    return h;
  }

  /** A second piece moves against its partner, so its row is the difference of theirs. The next call overwrites it. */
  borderRowOf(variable: number): Float64Array {
    if (!this.expansion.hasPartner(variable)) return this.rowOf(variable);
    const ofPartner = this.rowOf(this.expansion.partner[variable]).slice();
    const h = this.rowOf(variable);
    for (let c = 0; c < ofPartner.length; c++) h[c] -= ofPartner[c];
    return h;
  }

  /** A border variable's entry of v, less its partner's if it has one. */
  overPartner(v: Float64Array, variable: number): number {
    const { expansion } = this;
    return expansion.hasPartner(variable) ? v[variable] - v[expansion.partner[variable]] : v[variable];
  }

  /** The weight w that a border variable's term has in M, in place of 1/Dⱼ. */
  borderWeight(variable: number): number {
    return 1 / Math.max(1, this.variances[this.assetOf(variable)]);
  }

  /** Dⱼ/(1 - wDⱼ), where w is summed over the asset's pieces in the `border`. A second piece has no D. */
  borderSpecific(variable: number, border: readonly number[]): number {
    const asset = this.assetOf(variable);
    const specific = this.lowRank.scale * this.lowRank.specific[asset];
    if (specific === 0 || this.expansion.hasPartner(variable)) return 0;
    const pieces = border.filter((other) => this.assetOf(other) === asset).length;
    return specific / (1 - pieces * this.borderWeight(variable) * specific);
  }

  private assetOf(variable: number): number {
    return this.expansion.stack.owners.assetOf(variable);
  }
}
