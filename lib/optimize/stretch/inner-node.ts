import type { Node } from '../node.ts';
import type { Figures } from './check.ts';
import type { Motion } from './motion.ts';
import type { Stretch } from './stretch.ts';

/** A node between the ends of a stretch. Its vectors are written out only if they are asked for. */
export class InnerNode implements Node {
  readonly t: number;
  readonly duals: Float64Array;
  readonly linear: number;
  readonly risk: number;
  readonly cross: number;
  readonly gap: number;
  readonly inside: { readonly stretch: Motion; readonly place: number };

  constructor({ t, duals }: Stretch, motion: Motion, place: number, { dots, risk, cross, gap }: Figures) {
    this.t = t[place];
    this.duals = duals[place];
    this.linear = dots[dots.length - 1];
    this.risk = risk;
    this.cross = cross;
    this.gap = gap;
    this.inside = { stretch: motion, place };
  }

  get x(): Float64Array {
    return this.inside.stretch.moveTo(this.inside.place).x;
  }

  get summed(): Float64Array {
    return this.inside.stretch.moveTo(this.inside.place).summed;
  }
}
