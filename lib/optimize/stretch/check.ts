/**
 * The certificate of certificate.ts for a stretch of nodes at once, where Q = D + GG'. It too reads only the claim and its own copy
 * of the program's data. Each node's gap takes the worst of the bounds' duals anywhere on the stretch, and covers the segments on
 * either side of it that belong to the stretch.
 */
import { Table } from '../../linalg/table.ts';
import { dot, vectorsOf } from '../../linalg/vectors.ts';
import { padded, Workspace } from '../../linalg/workspace.ts';
import type { ObjectiveSize } from '../objective-size.ts';
import { Owners } from '../owners.ts';
import type { LowRank, Program } from '../program.ts';
import { type Around, type RowTerms, rowBreach, weighRows, withRows } from '../row-check.ts';
import { Stack } from '../stack.ts';
import { BoundsCheck } from './bounds.ts';
import { Motion } from './motion.ts';
import type { Stretch } from './stretch.ts';
import { StretchSums } from './sums.ts';

/** A node's figures, as in `Node`. The first has no `cross`. */
export interface Figures {
  readonly risk: number;
  readonly cross: number;
  readonly gap: number;
  readonly breach: number;
  /** Its dots with each row, then with c and with d. */
  readonly dots: Float64Array;
}

const workspace = new Workspace();

/** Only one may be in use at a time. */
export class StretchCheck {
  readonly motion: Motion;

  private readonly program: Program;
  private readonly factors: number;
  private readonly size: ObjectiveSize;
  private readonly bounds: BoundsCheck;
  private readonly sums: StretchSums;
  /** For each node, over the stack: its dots, and what the gradient takes of each vector. */
  private readonly dots: readonly Float64Array[];
  private readonly multiples: readonly Float64Array[];
  /** The same without the loadings. */
  private readonly rowDots: readonly Float64Array[];
  private readonly rowMultiples: readonly Float64Array[];

  constructor(program: Program, lowRank: LowRank, d: Float64Array, size: ObjectiveSize) {
    const vectors = [...program.rows.map((row) => row.coefficients), program.linear, d];
    const n = d.length;
    const width = lowRank.factors + vectors.length;
    const roomOfParts = Owners.room(n) + Stack.room(n, width) + Motion.room(n, width) + BoundsCheck.room(n, width);
    workspace.open(padded(n) + StretchSums.room(n, width) + roomOfParts);
    const owners = Owners.ofProgram(workspace, program);
    this.program = program;
    this.factors = lowRank.factors;
    this.size = size;
    const stack = Stack.of(workspace, owners, { lowRank, vectors });
    const specific = workspace.copy(lowRank.specific.map((variance) => lowRank.scale * variance));
    this.motion = new Motion(workspace, program, stack, specific);
    this.bounds = new BoundsCheck(workspace, program, stack, this.motion, specific);
    this.sums = new StretchSums(workspace, stack, vectors, specific);
    this.dots = vectorsOf(Table.COLUMNS, width);
    this.multiples = vectorsOf(Table.COLUMNS, width);
    this.rowDots = this.dots.map((dots) => dots.subarray(lowRank.factors));
    this.rowMultiples = this.multiples.map((multiples) => multiples.subarray(lowRank.factors));
  }

  /** `first` is x at the first node. Returns nothing if the stretch is malformed. */
  check(first: Float64Array, stretch: Stretch): Figures[] | undefined {
    const { nodes, t } = stretch;
    if (!this.motion.load(first, stretch)) return undefined;
    this.sums.take(this.motion, this.dots);
    const rowTerms: RowTerms[] = [];
    for (let node = 0; node < nodes; node++) rowTerms.push(this.takeMultiples(stretch, node));
    this.bounds.check(t, this.multiples, nodes);
    return rowTerms.map((terms, node) => this.figuresAt(t, node, terms));
  }

  private takeMultiples({ t, duals, nodes }: Stretch, node: number): RowTerms {
    const { rowDots, factors } = this;
    const { rows } = this.program;
    const multiples = this.multiples[node];
    multiples.set(this.dots[node]);
    multiples[factors + rows.length] = this.size.c > 0 ? 1 : 0;
    multiples[factors + rows.length + 1] = t[node];
    const around: Around = [rowDots[Math.max(0, node - 1)], rowDots[node], rowDots[Math.min(nodes - 1, node + 1)]];
    return weighRows(rows, duals[node], around, this.rowMultiples[node]);
  }

  private figuresAt(t: Float64Array, node: number, rowTerms: RowTerms): Figures {
    const { bounds, sums, factors, size } = this;
    const { rows, constant = 0 } = this.program;
    const before = Math.max(0, node - 1);
    const dots = this.rowDots[node];
    const rest = dots[rows.length] + constant;
    const risk = (sums.squares[node] + dot(this.dots[node], this.dots[node], factors)) / 2 + rest;
    const product = sums.crosses[before] + dot(this.dots[before], this.dots[node], factors);
    const cross = (product + rest + this.rowDots[before][rows.length] + constant) / 2;
    const objective = size.at(t[node], risk, 1, dots[rows.length + 1]);
    const ofBounds = Math.max(1, bounds.gross) * (bounds.fall + bounds.rise);
    const bound = withRows(ofBounds, rowTerms, objective, size.c + t[node] * size.d);
    const breach = Math.max(bounds.breach, rowBreach(rows, dots));
    const gap = t[node] >= t[before] ? Math.max(breach, bound / objective) : Infinity;
    return { risk, cross, gap, breach, dots };
  }
}
