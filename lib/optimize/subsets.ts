/**
 * The smallest of the sets of constraints that cannot hold together.
 *
 * Every conflict has a member outside any set that does hold. So grow sets that hold, and try the fewest constraints that
 * reach outside all of them: the first such trial that fails is a smallest conflict (Ignatiev and others, 2015).
 */

/** The search is exponential at worst. Past this effort it settles for a set from which no member can be spared. */
const MOST_TRIALS = 600;
const MOST_BRANCHES = 200_000;

/** A conflict from which no member can be spared, in one trial for each of `all`, which must not hold together. */
export function irreducibleConflict<T>(all: readonly T[], hold: (kept: readonly T[]) => boolean): T[] {
  let irreducible = [...all];
  for (const constraint of all) {
    const rest = irreducible.filter((other) => other !== constraint);
    if (!hold(rest)) irreducible = rest;
  }
  return irreducible;
}

/** `all` must not hold together. */
export function smallestConflict<T>(all: readonly T[], hold: (kept: readonly T[]) => boolean): T[] {
  const irreducible = irreducibleConflict(all, hold);
  const outsides: T[][] = [];
  let branches = 0;
  const reaching = (chosen: readonly T[], size: number): readonly T[] | undefined => {
    const missed = outsides.find((outside) => !outside.some((constraint) => chosen.includes(constraint)));
    if (!missed) return chosen;
    for (const constraint of chosen.length < size && branches++ < MOST_BRANCHES ? missed : []) {
      const found = reaching([...chosen, constraint], size);
      if (found) return found;
    }
    return undefined;
  };
  for (let size = 1; size < irreducible.length && outsides.length * all.length < MOST_TRIALS; ) {
    const trial = reaching([], size);
    if (!trial) size++;
    else if (!hold(trial)) return all.filter((constraint) => trial.includes(constraint));
    else {
      const grown = [...trial];
      for (const constraint of all)
        if (!grown.includes(constraint) && hold([...grown, constraint])) grown.push(constraint);
      outsides.push(all.filter((constraint) => !grown.includes(constraint)));
    }
  }
  return irreducible;
}
