/** Counts what the solver does unseen. Its certificate and its later routes would hide a faulty factor form. */
import { ActiveSet } from '../../lib/optimize/active-set.ts';
import { Border } from '../../lib/optimize/kkt/border.ts';
import { FactorForm } from '../../lib/optimize/kkt/factor.ts';
import { Kkt } from '../../lib/optimize/kkt/system.ts';
import { Walker } from '../../lib/optimize/legs/walker.ts';
import { ROUTES } from '../../lib/optimize/tolerances.ts';

function before(prototype, method, look) {
  const original = prototype[method];
  prototype[method] = function (...parameters) {
    look(this);
    return original.apply(this, parameters);
  };
}

/** The counts grow for the rest of the process. */
export function watchForms() {
  const counts = {
    solves: 0,
    secondRoutes: 0,
    moves: 0,
    factorMoves: 0,
    borderMoves: 0,
    flatMoves: 0,
    gaveWay: 0,
    legMoves: 0,
    legsCutBack: 0,
  };
  const seen = new WeakSet();
  before(ActiveSet.prototype, 'respond', (set) => {
    counts.moves++;
    if (set.kkt.form instanceof FactorForm) counts.factorMoves++;
    if (seen.has(set)) return;
    seen.add(set);
    if (set.route.slack === ROUTES[1].slack) counts.secondRoutes++;
    if (set.route.residual === ROUTES[0].residual) counts.solves++;
  });
  before(Border.prototype, 'solve', (border) => {
    if (border.variables.length > 0) counts.borderMoves++;
  });
  before(FactorForm.prototype, 'slide', () => counts.flatMoves++);
  before(Kkt.prototype, 'giveWay', (kkt) => {
    if (kkt.form instanceof FactorForm) counts.gaveWay++;
  });
  const { walk } = Walker.prototype;
  Walker.prototype.walk = function (t) {
    const leg = walk.call(this, t);
    counts.legMoves += leg.moves;
    if (leg.moves < this.log.last) counts.legsCutBack++;
    return leg;
  };
  return counts;
}
