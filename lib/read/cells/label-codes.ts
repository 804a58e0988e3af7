/** Labels, such as sectors, as numbers, so that a history of them is read and held like any other. */
import { isMissing } from './number.ts';

/** NA is a label, as for North America, and so is None. */
export const isNoLabel = (text: string) => text !== 'NA' && isMissing(text) && !/^none$/i.test(text);

export class LabelCodes {
  private readonly codes = new Map<string, number>();
  /** Each at the place of its code. */
  readonly labels: string[] = [];

  codeOf(label: string): number {
    let code = this.codes.get(label);
    if (code === undefined) {
      code = this.labels.push(label) - 1;
      this.codes.set(label, code);
    }
    return code;
  }

  /** An empty string for NaN. */
  labelOf(code: number): string {
    return this.labels[code] ?? '';
  }
}
