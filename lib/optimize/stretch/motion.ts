/** The certificate's own copy of a stretch: what stays still, and a row of a table for each variable and each asset that moves. */
import { Links, Table } from '../../linalg/table.ts';
import { padded, type Workspace } from '../../linalg/workspace.ts';
import type { Owners } from '../owners.ts';
import type { Linked } from '../stack.ts';
import type { CheckedStretch, Stretch } from './stretch.ts';

export const STILL = -1;

export class Motion implements CheckedStretch {
  nodes = 0;
  movingAssets: Int32Array;
  /** The variables' rows come first, and then those of the sums that equal no variable. */
  readonly table: Table;
  rows = 0;
  /** Each variable's row and each asset's, or STILL. */
  readonly rowOfVariable: Int32Array;
  readonly rowOfAsset: Int32Array;
  readonly linked: Linked;
  /** The variables and their sums by asset. Those that move are 0 until `moveTo` is called. */
  readonly x: Float64Array;
  readonly summed: Float64Array;

  private readonly workspace: Workspace;
  private readonly owners: Owners;
  private readonly assets: Int32Array;
  /** The node that `x` and `summed` are at. */
  private node: number | undefined;

  static room(variables: number): number {
    return 2 * padded(variables) + Table.room(2 * variables) + 2 * Links.room(variables);
  }

  constructor(workspace: Workspace, owners: Owners) {
    const { assets, variables } = owners;
    this.workspace = workspace;
    this.owners = owners;
    this.assets = new Int32Array(assets);
    this.movingAssets = this.assets;
    this.x = workspace.zeros(variables);
    this.summed = owners.of ? workspace.zeros(assets) : this.x;
    this.table = new Table(workspace, variables + assets);
    this.rowOfVariable = new Int32Array(variables);
    this.rowOfAsset = new Int32Array(assets);
    this.linked = { assets: new Links(workspace, assets), variables: new Links(workspace, variables) };
  }

  /** `first` is the stretch's first node. False if the stretch does not name variables in order. */
  load(first: Float64Array, { moving, values, nodes }: Stretch): boolean {
    const { x, table, rowOfVariable, linked } = this;
    this.nodes = nodes;
    this.node = undefined;
    this.rows = moving.length;
    x.set(first);
    table.copyRows(values, moving.length);
    rowOfVariable.fill(STILL);
    linked.variables.clear();
    for (let row = 0, least = 0; row < moving.length; row++) {
      const variable = moving[row];
      if (!(variable >= least && variable < x.length)) return false;
      least = variable + 1;
      table.entries[row * Table.STRIDE] = first[variable];
      x[variable] = 0;
      rowOfVariable[variable] = row;
      linked.variables.add(8 * variable, table.address(row));
    }
    this.sumByAsset(moving);
    return true;
  }

  /** Makes `x` and `summed` those of a node. */
  moveTo(node: number): this {
    if (node === this.node) return this;
    this.node = node;
    this.linked.variables.scatter(node, this.x);
    if (this.owners.of) this.linked.assets.scatter(node, this.summed);
    return this;
  }

  private sumByAsset(moving: Int32Array): void {
    const { owners, summed, table, rowOfAsset, linked, assets } = this;
    owners.sum(this.x, summed);
    rowOfAsset.fill(STILL);
    linked.assets.clear();
    for (let first = 0, end = 0; first < moving.length; first = end) {
      const asset = owners.assetOf(moving[first]);
      while (end < moving.length && moving[end] < owners.starts[asset + 1]) end++;
      const isOnePiece = end === first + 1 && summed[asset] === 0;
      const row = isOnePiece ? first : this.addSum(summed[asset], first, end);
      summed[asset] = 0;
      rowOfAsset[asset] = row;
      assets[linked.assets.count] = asset;
      linked.assets.add(8 * asset, table.address(row));
    }
    this.movingAssets = assets.subarray(0, linked.assets.count);
  }

  /** Returns a new row, with the sum of a constant and the rows from `first` up to `end`. */
  private addSum(constant: number, first: number, end: number): number {
    const { table } = this;
    const address = table.address(this.rows);
    table.fillRow(this.rows, constant);
    for (let row = first; row < end; row++)
      this.workspace.kernels.addScaled(address, 1, table.address(row), Table.bytesOf(this.nodes), address);
    return this.rows++;
  }
}
