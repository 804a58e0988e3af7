/**
 * A program's vectors side by side in a workspace: its rows, its linear terms, and perhaps Q's loadings before them.
 *
 * Where weights are cut into pieces, most of these are the same for all the pieces of an asset. Those are kept, and multiplied,
 * once for each asset.
 */
import { Columns } from '../linalg/columns.ts';
import { bytesOf, padded, type Workspace } from '../linalg/workspace.ts';
import { type LowRank, type Program, quadraticOfAssets } from './program.ts';

/** Goes between the variables and the assets that they are pieces of. With no pieces the two are the same. */
export class Owners {
  readonly assets: number;
  /** Each variable's asset. */
  readonly of: Int32Array | undefined;

  private readonly workspace: Workspace;
  /** The first piece of each asset, then the second, and so on. One that is lacking points at the padding. */
  private readonly ranks: Int32Array[] = [];

  static room(variables: number): number {
    return 4 * padded(variables);
  }

  constructor(workspace: Workspace, { quadratic, lower }: Program) {
    const { pieces } = quadratic;
    this.workspace = workspace;
    this.assets = quadraticOfAssets(quadratic).diagonal.length;
    if (!pieces) return;
    this.of = workspace.integers(lower.length).fill(this.assets);
    this.of.set(pieces.owners);
    const seen = new Int32Array(this.assets);
    for (let variable = 0; variable < lower.length; variable++) {
      const asset = pieces.owners[variable];
      const rank = seen[asset]++;
      this.ranks[rank] ??= workspace.integers(this.assets).fill(lower.length);
      this.ranks[rank][asset] = variable;
    }
  }

  /** Each asset's sum of z: in `out`, or z itself. */
  sum(z: Float64Array, out: Float64Array): Float64Array {
    if (!this.of) return z;
    const { kernels } = this.workspace;
    kernels.gather(z.byteOffset, this.ranks[0].byteOffset, bytesOf(out), out.byteOffset);
    for (let rank = 1; rank < this.ranks.length; rank++)
      kernels.addGathered(z.byteOffset, this.ranks[rank].byteOffset, bytesOf(out), out.byteOffset);
    return out;
  }

  /** Each variable gets its asset's value: in `out`, or `values` itself. */
  spread(values: Float64Array, out: Float64Array): Float64Array {
    if (!this.of) return values;
    this.workspace.kernels.gather(values.byteOffset, this.of.byteOffset, bytesOf(out), out.byteOffset);
    return out;
  }

  /** Whether the pieces of every asset agree in it. */
  share(vector: Float64Array): boolean {
    const { of } = this;
    for (let j = 1; of && j < vector.length; j++) if (of[j] === of[j - 1] && vector[j] !== vector[j - 1]) return false;
    return true;
  }
}

/** The columns of G. */
export function loadingsIn(workspace: Workspace, { specific, loadings, factors, scale }: LowRank): Columns {
  const columns = new Columns(workspace, specific.length, factors);
  const { entries, stride } = columns;
  const root = Math.sqrt(scale);
  for (let asset = 0; asset < specific.length; asset++)
    for (let f = 0; f < factors; f++) entries[f * stride + asset] = root * loadings[asset * factors + f];
  return columns;
}

export class Stack {
  private readonly owners: Owners;
  private readonly byAsset: Columns;
  private readonly byVariable: Columns;
  /** For each vector, whether it is in `byAsset`, and its place in that or the other. */
  private readonly shared: boolean[];
  private readonly places: number[] = [];
  private readonly assetMultiples: Float64Array;
  private readonly variableMultiples: Float64Array;
  private readonly spreadOut: Float64Array;

  static room(variables: number, vectors: number): number {
    return Columns.room(variables, vectors + 9);
  }

  /** `slots` more vectors follow these, for `set` to fill. */
  constructor(workspace: Workspace, owners: Owners, vectors: readonly Float64Array[], variables: number, slots = 0) {
    this.owners = owners;
    this.shared = [...vectors.map((vector) => owners.share(vector)), ...Array(slots).fill(!owners.of)];
    let sharedCount = 0;
    let separateCount = 0;
    for (const shared of this.shared) this.places.push(shared ? sharedCount++ : separateCount++);
    this.byAsset = new Columns(workspace, owners.assets, sharedCount);
    this.byVariable = new Columns(workspace, variables, separateCount);
    this.assetMultiples = new Float64Array(sharedCount);
    this.variableMultiples = new Float64Array(separateCount);
    this.spreadOut = workspace.zeros(owners.of ? variables : 0);
    for (const [place, vector] of vectors.entries()) this.set(place, vector);
  }

  set(place: number, vector: Float64Array): void {
    const { of } = this.owners;
    const column = (this.shared[place] ? this.byAsset : this.byVariable).column(this.places[place]);
    if (!of || !this.shared[place]) column.set(vector);
    else for (let j = 0; j < vector.length; j++) column[of[j]] = vector[j];
  }

  /** Each vector's dot with z, whose sums by asset are `summed`. */
  dots(z: Float64Array, summed: Float64Array, out: Float64Array): void {
    const { shared, places } = this;
    const ofAssets = this.byAsset.dots(summed);
    const ofVariables = this.byVariable.dots(z);
    for (let i = 0; i < places.length; i++) out[i] = (shared[i] ? ofAssets : ofVariables)[places[i]];
  }

  /** base + Σ multiples · vectors, for each variable. `base` has an entry an asset, and is used up. */
  combine(base: Float64Array, multiples: Float64Array): Float64Array {
    const { shared, places, assetMultiples, variableMultiples } = this;
    for (let i = 0; i < places.length; i++) (shared[i] ? assetMultiples : variableMultiples)[places[i]] = multiples[i];
    this.byAsset.addTo(base, assetMultiples);
    const out = this.owners.spread(base, this.spreadOut);
    this.byVariable.addTo(out, variableMultiples);
    return out;
  }
}
