/** The scenarios' returns on the kernels, both ways round, so that a product costs only as much as its terms that are not 0. */
import { Columns } from '../../linalg/columns.ts';
import { padded, Workspace } from '../../linalg/workspace.ts';
import type { ScenarioReturns } from './penalty.ts';

/** A column for each asset. */
function byAsset(workspace: Workspace, { assets, periods, values }: ScenarioReturns): Columns {
  const columns = new Columns(workspace, periods, assets);
  for (let a = 0; a < assets; a++) columns.column(a).set(values.subarray(a * periods, (a + 1) * periods));
  return columns;
}

/** A column for each scenario. */
function byScenario(workspace: Workspace, { assets, periods, values }: ScenarioReturns): Columns {
  const columns = new Columns(workspace, assets, periods);
  const { entries, stride } = columns;
  for (let a = 0; a < assets; a++) for (let t = 0; t < periods; t++) entries[t * stride + a] = values[a * periods + t];
  return columns;
}

export class ScenarioMatrix {
  private readonly workspace = new Workspace();
  private loaded:
    | { returns: ScenarioReturns; assets: Columns; scenarios: Columns; values: Float64Array; sums: Float64Array }
    | undefined;

  /** Work comes a problem at a time, so the last returns stay loaded. */
  load(returns: ScenarioReturns): this {
    if (this.loaded?.returns === returns) return this;
    const { workspace } = this;
    const { assets, periods } = returns;
    workspace.open(Columns.room(periods, assets) + Columns.room(assets, periods) + padded(periods) + padded(assets));
    this.loaded = {
      returns,
      assets: byAsset(workspace, returns),
      scenarios: byScenario(workspace, returns),
      values: workspace.zeros(periods),
      sums: workspace.zeros(assets),
    };
    return this;
  }

  /** Each scenario's return of these weights. The next call overwrites it. */
  returnsOf(weights: Float64Array): Float64Array {
    const { assets, values } = this.current;
    assets.addTo(values.fill(0), weights);
    return values;
  }

  /** Each asset's Σ multiplesₜ · return. The next call overwrites it. */
  sumsOf(multiples: Float64Array): Float64Array {
    const { scenarios, sums } = this.current;
    scenarios.addTo(sums.fill(0), multiples);
    return sums;
  }

  private get current() {
    if (this.loaded) return this.loaded;
    throw new Error('No scenarios are loaded.');
  }
}
