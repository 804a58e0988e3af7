/** The kernels as JavaScript calls them. The files in kernels/ say what each does, and what it demands of its lengths. */

/** Where a vector starts in the kernels' memory: its `byteOffset`. */
type Address = number;
/** A length or a distance in that memory, at 8 to a double. */
type Bytes = number;
type Integer = number;

/** kernels/constraints.as.ts */
interface ConstraintKernels {
  ratioFilter(
    constraints: Address,
    rates: Address,
    stride: Bytes,
    from: Integer,
    reach: number,
    valueSlack: number,
    dualSlack: number,
    dualNoise: number,
  ): Integer;
  advance(value: Address, step: number, rate: Address, lower: Address, upper: Address, length: Bytes): void;
  snap(
    value: Address,
    lower: Address,
    upper: Address,
    lowerTolerance: Address,
    upperTolerance: Address,
    length: Bytes,
    out: Address,
  ): void;
  shift(
    origin: Address,
    change: Address,
    lower: Address,
    upper: Address,
    zeroTolerance: Address,
    length: Bytes,
    out: Address,
  ): void;
  split(g: Address, inverse: Address, partner: Address, length: Bytes, value: Address, dual: Address): number;
  violations(
    before: Address,
    x: Address,
    after: Address,
    lower: Address,
    upper: Address,
    dual: Address,
    length: Bytes,
    tolerance: number,
    out: Address,
  ): void;
  urgencies(
    constraints: Address,
    rates: Address,
    stride: Bytes,
    inverse: Address,
    partner: Address,
    none: Integer,
    stray: number,
    noise: number,
    out: Address,
  ): void;
  doubts(
    x: Address,
    lower: Address,
    upper: Address,
    first: Address,
    last: Address,
    norms: Address,
    radius: number,
    length: Bytes,
    out: Address,
  ): number;
}

/** kernels/elements.as.ts */
interface ElementKernels {
  multiply(a: Address, b: Address, length: Bytes, out: Address): void;
  addScaled(base: Address, factor: number, v: Address, length: Bytes, out: Address): void;
  paddedDot(a: Address, b: Address, length: Bytes): number;
  distance(x: Address, centre: Address, weight: Address, length: Bytes): number;
  gather(from: Address, indices: Address, length: Bytes, out: Address): void;
  addGathered(from: Address, indices: Address, length: Bytes, out: Address): void;
  compress(x: Address, size: Integer, indices: Address, values: Address): Integer;
  compare(x: Address, other: Address, length: Bytes, out: Address): void;
  narrow(
    x: Address,
    anchor: Address,
    least: Address,
    most: Address,
    length: Bytes,
    perRun: number,
    tolerance: number,
  ): number;
}

/** kernels/products.as.ts */
interface ProductKernels {
  dot(a: Address, b: Address, length: Bytes): number;
  longDot(a: Address, b: Address, length: Bytes): number;
  givens(u: Address, v: Address, cosine: number, sine: number, length: Bytes): void;
  products(
    rows: Address,
    count: Integer,
    length: Bytes,
    vectors: Address,
    out0: Address,
    out1: Address,
    out2: Address,
    out3: Address,
  ): void;
  rowDots(rows: Address, count: Integer, length: Bytes, vector: Address, out: Address): void;
  accumulate(addresses: Address, factors: Address, count: Integer, length: Bytes, out: Address): void;
  combine(addresses: Address, factors: Address, count: Integer, length: Bytes, out: Address): void;
  addOuter(
    rows: Address,
    stride: Bytes,
    count: Integer,
    weight: number,
    factors: Address,
    v: Address,
    length: Bytes,
  ): void;
}

/** kernels/tables.as.ts */
interface TableKernels {
  tableProduct(
    outer: Address,
    outerCount: Integer,
    inner: Address,
    innerCount: Integer,
    length: Bytes,
    adds: 0 | 1,
  ): void;
  scatter(links: Address, count: Integer, at: Bytes, out: Address): void;
  addMoments(row: Address, weight: number, length: Bytes, total: Address, squares: Address, crosses: Address): void;
  rowExtent(row: Address, length: Bytes, out: Address): void;
  addScaledRow(row: Address, factor: number, other: Address, length: Bytes, out: Address): void;
  moveFrom(row: Address, length: Bytes, start: number, factor: number, moved: Address, out: Address): void;
  clampRow(row: Address, length: Bytes, lower: number, upper: number, out: Address): void;
  addDistances(row: Address, length: Bytes, centre: number, rate: number, sums: Address): void;
  wrongDuals(values: Address, duals: Address, segments: Integer, lower: number, upper: number, out: Address): void;
}

/** kernels/triangular.as.ts */
interface TriangularKernels {
  solveTransposed(R: Address, stride: Bytes, size: Integer, w: Address): void;
  solve(R: Address, stride: Bytes, size: Integer, w: Address): void;
  dropColumn(R: Address, stride: Bytes, size: Integer, column: Integer, turns: Address): void;
  update(R: Address, stride: Bytes, size: Integer, w: Address): void;
  downdate(R: Address, stride: Bytes, size: Integer, a: Address, rest: number, spare: Address): void;
}

export type Kernels = ConstraintKernels & ElementKernels & ProductKernels & TableKernels & TriangularKernels;
