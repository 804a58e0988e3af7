import { bytesOf, padded, type Workspace } from '../linalg/workspace.ts';
import { type Program, quadraticOfAssets } from './program.ts';

/** Whether two pieces of one asset differ in the vector. `owners` gives each variable's asset, where there are pieces. */
export function differsAmongPieces(owners: Int32Array | undefined, vector: Float64Array): boolean {
  for (let j = 1; owners && j < vector.length; j++)
    if (owners[j] === owners[j - 1] && vector[j] !== vector[j - 1]) return true;
  return false;
}

/** Goes between the variables and the assets that they are pieces of. With no pieces the two are the same. */
export class Owners {
  readonly assets: number;
  readonly variables: number;
  /** Each variable's asset. */
  readonly of: Int32Array | undefined;
  /** The pieces of asset a are the variables from starts[a] up to starts[a + 1]. */
  readonly starts: Int32Array;

  private readonly workspace: Workspace;
  /** The first piece of each asset, then the second, and so on. One that is lacking points at the padding. */
  private readonly ranks: Int32Array[] = [];

  static room(variables: number): number {
    return 4 * padded(variables);
  }

  static ofProgram(workspace: Workspace, { quadratic }: Program): Owners {
    return new Owners(workspace, quadraticOfAssets(quadratic).diagonal.length, quadratic.pieces?.owners);
  }

  constructor(workspace: Workspace, assets: number, owners: Int32Array | undefined) {
    const variables = owners?.length ?? assets;
    this.workspace = workspace;
    this.assets = assets;
    this.variables = variables;
    this.starts = new Int32Array(assets + 1);
    for (let variable = 0; variable < variables; variable++)
      this.starts[(owners?.[variable] ?? variable) + 1] = variable + 1;
    if (!owners) return;
    this.of = workspace.integers(variables).fill(assets);
    this.of.set(owners);
    for (let variable = 0; variable < variables; variable++) {
      const asset = owners[variable];
      const rank = variable - this.starts[asset];
      this.ranks[rank] ??= workspace.integers(assets).fill(variables);
      this.ranks[rank][asset] = variable;
    }
  }

  /** The most pieces that an asset has. */
  get mostPieces(): number {
    return Math.max(1, this.ranks.length);
  }

  assetOf(variable: number): number {
    return this.of ? this.of[variable] : variable;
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
    return !differsAmongPieces(this.of, vector);
  }
}
