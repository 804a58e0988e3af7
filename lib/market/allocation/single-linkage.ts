/**
 * The leaves of a single-linkage tree, from left to right. Its merges are the edges of the minimum spanning tree, shortest
 * first, and Prim's algorithm finds those from each distance once, keeping none.
 */

type Distance = (one: number, other: number) => number;

interface Edge {
  readonly from: number;
  readonly to: number;
  readonly length: number;
}

/** As in SciPy, leaves are numbered first and then clusters as they form, and the lower number goes on the left. */
export function singleLinkageOrder(size: number, distance: Distance): number[] {
  const edges = spanningTree(size, distance).sort((one, other) => one.length - other.length);
  const clusterOf = Int32Array.from({ length: size }, (_, leaf) => leaf);
  const leavesOf = Array.from(clusterOf, (leaf) => [leaf]);
  for (const { from, to } of edges) {
    const left = Math.min(clusterOf[from], clusterOf[to]);
    const right = Math.max(clusterOf[from], clusterOf[to]);
    const merged = leavesOf[left].concat(leavesOf[right]);
    for (const leaf of merged) clusterOf[leaf] = leavesOf.length;
    leavesOf.push(merged);
    leavesOf[left] = [];
    leavesOf[right] = [];
  }
  return leavesOf[leavesOf.length - 1];
}

function spanningTree(size: number, distance: Distance): Edge[] {
  const isJoined = new Uint8Array(size);
  const gap = new Float64Array(size).fill(Infinity);
  const nearest = new Int32Array(size);
  const edges: Edge[] = [];
  let newest = 0;
  while (edges.length < size - 1) {
    isJoined[newest] = 1;
    let next = -1;
    for (let leaf = 0; leaf < size; leaf++) {
      if (isJoined[leaf]) continue;
      const length = distance(newest, leaf);
      if (length < gap[leaf]) {
        gap[leaf] = length;
        nearest[leaf] = newest;
      }
      if (next < 0 || gap[leaf] < gap[next]) next = leaf;
    }
    edges.push({ from: nearest[next], to: next, length: gap[next] });
    newest = next;
  }
  return edges;
}
