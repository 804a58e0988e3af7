/** The factor form's variables at many nodes at once. Since the rates are linear in u, a change is that of  Σ length · u. */
import { Compressor } from '../../linalg/sparse.ts';
import { Links, Table } from '../../linalg/table.ts';
import { padded, type Workspace } from '../../linalg/workspace.ts';
import type { Linked } from '../stack.ts';
import type { Stretch } from '../stretch/stretch.ts';
import type { Expansion } from './expansion.ts';

/** The way that the variables took. */
export interface Way {
  readonly nodes: number;
  /** Where they started, and the limits that they keep to. */
  readonly start: Readonly<Record<'value' | 'lower' | 'upper', Float64Array>>;
  /** Σ length · u up to each node. */
  readonly displacements: readonly Float64Array[];
  /** Those that moved but were not in M all the way, in ascending order. */
  readonly known: readonly number[];
  /** The values of the one at this place among them, with an entry for each column of a table. */
  valuesOf(place: number): Float64Array;
}

export class Tabulator {
  /** What `displace` writes. */
  readonly valueChanges: Float64Array;
  readonly dualChanges: Float64Array;

  private readonly workspace: Workspace;
  private readonly expansion: Expansion;
  private readonly compressor: Compressor;
  private readonly displacements: Table;
  private readonly values: Table;
  private readonly linked: Linked;
  private readonly moving: Int32Array;
  /** The rows that come from the product, as many as are linked. */
  private readonly computed: Int32Array;

  static room(variables: number, width: number): number {
    return 4 * padded(variables) + Table.room(width) + Table.room(variables) + 2 * Links.room(variables);
  }

  constructor(workspace: Workspace, expansion: Expansion) {
    const { owners, width } = expansion.stack;
    const { variables } = owners;
    this.workspace = workspace;
    this.expansion = expansion;
    this.compressor = new Compressor(workspace, variables);
    this.valueChanges = workspace.zeros(variables);
    this.dualChanges = workspace.zeros(variables);
    this.displacements = new Table(workspace, width);
    this.values = new Table(workspace, variables);
    this.linked = { assets: new Links(workspace, variables), variables: new Links(workspace, variables) };
    this.moving = new Int32Array(variables);
    this.computed = new Int32Array(variables);
  }

  /** The changes over a displacement of u. They hold for the assets that had no event on the way. */
  displace(displacement: Float64Array): void {
    this.expansion.expand(displacement, this.valueChanges, this.dualChanges);
  }

  tabulate(way: Way): Pick<Stretch, 'moving' | 'values'> {
    const { values, moving, computed, linked } = this;
    const { nodes, start, displacements } = way;
    const { stack, inverse } = this.expansion;
    const { kernels } = this.workspace;
    const rows = this.listRows(way);
    const bytes = Table.bytesOf(nodes);
    this.displacements.setColumns(displacements, nodes);
    stack.useMultiples(this.displacements, nodes);
    stack.combineLinked(linked, nodes);
    for (let place = 0; place < linked.assets.count; place++) {
      const j = moving[computed[place]];
      kernels.moveFrom(
        values.address(computed[place]),
        bytes,
        start.value[j],
        -inverse[j],
        start.lower[j],
        start.upper[j],
      );
    }
    return { moving: moving.subarray(0, rows), values };
  }

  /** Merges the variables that are in M with those that are known. It writes the rows of these, and links the others'. */
  private listRows(way: Way): number {
    const { values, moving, computed, linked } = this;
    const { known } = way;
    const { stack, inverse } = this.expansion;
    const free = this.compressor.of(inverse).indices;
    linked.assets.clear();
    linked.variables.clear();
    let rows = 0;
    for (let place = 0, next = 0; place <= known.length; place++) {
      const end = place < known.length ? known[place] : inverse.length;
      for (; next < free.length && free[next] < end; next++) {
        computed[linked.assets.count] = rows;
        linked.assets.add(8 * stack.owners.assetOf(free[next]), values.address(rows));
        linked.variables.add(8 * free[next], values.address(rows));
        moving[rows++] = free[next];
      }
      if (place === known.length) break;
      if (next < free.length && free[next] === end) next++;
      values.entries.set(way.valuesOf(place), rows * Table.STRIDE);
      moving[rows++] = end;
    }
    return rows;
  }
}
