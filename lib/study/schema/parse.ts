/** The text of a study, or an object, to a checked Study. */

import { type Document, isMap, isScalar, isSeq, Lexer, LineCounter, Parser, parseDocument } from 'yaml';
import { InputError } from '../../errors.ts';
import { listed } from '../../words.ts';
import { conflicts, type Fault } from './cross-checks.ts';
import { faultsOf, prototypeKeys } from './faults.ts';
import { type Study, setSchema, studySchema } from './study.ts';
import { combinationsOf, faultOfVary, valueText, variantName, withValues } from './vary.ts';

/** Far above any real study. It stops a data file that was given in the study's place. */
const MAX_CHARACTERS = 100_000;
const MAX_DEPTH = 32;
const MAX_ALIASES = 100;
const MAX_FAULTS_SHOWN = 10;

type Place = (path: Fault['path']) => string;

/** A study for each combination of `vary`, or else the one study. */
export interface StudySet {
  readonly name: string;
  readonly isVaried: boolean;
  readonly studies: readonly Study[];
}

/** YAML or JSON, which is YAML too. */
export const parseStudy = (text: string, fileName: string): Study => onlyStudy(parseSet(text, fileName), fileName);

export function onlyStudy({ isVaried, studies }: StudySet, fileName: string): Study {
  if (!isVaried) return studies[0];
  throw new InputError(
    `${fileName} has vary, so it is several studies. Which variant? Name one of ${listed(studies.map(({ name }) => name))}. ` +
      'In a program, runVariants, checkVariants, submitVariants and fetchVariants take the set.',
  );
}

export function parseSet(text: string, fileName: string): StudySet {
  if (text.length > MAX_CHARACTERS) {
    throw new InputError(`${fileName}: a study is limited to ${MAX_CHARACTERS} characters. Is this a data file?`);
  }
  checkNesting(text, fileName);
  const lineCounter = new LineCounter();
  const at = (offset?: number) =>
    offset === undefined ? fileName : `${fileName}, line ${lineCounter.linePos(offset).line}`;
  const document = parseDocument(text, { lineCounter, prettyErrors: false, stringKeys: true, schema: 'core' });
  const [error] = [...document.errors, ...document.warnings];
  if (error) {
    const cause = error.code === 'MULTIPLE_DOCS' ? 'A file holds one study, but a second starts here' : error.message;
    throw new InputError(`${at(error.pos[0])}: this is not valid YAML or JSON. ${cause}.`);
  }
  let value: unknown;
  try {
    // The library counts the anchor as a use.
    value = document.toJS({ maxAliasCount: MAX_ALIASES + 1 });
  } catch (cause) {
    const { message } = cause as Error;
    const why = /alias count/.test(message)
      ? `Its aliases expand past the limit of ${MAX_ALIASES}. Write the values out`
      : message;
    throw new InputError(`${fileName}: this is not valid YAML. ${why}.`);
  }
  return expand(value, (path) => at(offsetOf(document, path)));
}

/** Before the library's recursion can overflow the stack. */
function checkNesting(text: string, fileName: string): void {
  const parser = new Parser();
  for (const token of new Lexer().lex(text)) {
    Array.from(parser.next(token));
    if (parser.stack.length > MAX_DEPTH)
      throw new InputError(
        `${fileName}: this is not valid YAML for a study: it is nested past the limit of ${MAX_DEPTH} levels.`,
      );
  }
}

export function validateStudy(value: unknown, fileName = 'study'): Study {
  return onlyStudy(validateSet(value, fileName), fileName);
}

export const validateSet = (value: unknown, fileName = 'study'): StudySet => expand(value, () => fileName);

function expand(value: unknown, place: Place): StudySet {
  if (Object(value).vary === undefined) {
    const study = validate(value, place);
    return { name: study.name, isVaried: false, studies: [study] };
  }
  const result = setSchema.safeParse(value);
  if (!result.success) throw errorOf(faultsOf(result.error.issues, value), place);
  const hidden = prototypeKeys(value);
  if (hidden.length > 0) throw errorOf(hidden, place);
  const { name, vary, ...written } = result.data;
  const message = faultOfVary(vary);
  if (message) throw errorOf([{ path: ['vary'], message }], place);
  const studies = combinationsOf(vary).map((values) => {
    const settings = Object.entries(values).map(([key, given]) => `${key}: ${valueText(given)}`);
    const study = { ...withValues(written, values), name: variantName(name, values), variant: { of: name, values } };
    return validate(study, (path) => `${place(path)}, in the variant with ${settings.join(', ')}`);
  });
  return { name, isVaried: true, studies };
}

function validate(value: unknown, place: Place): Study {
  const result = studySchema.safeParse(value);
  let faults = prototypeKeys(value);
  if (faults.length === 0) faults = result.success ? conflicts(result.data) : faultsOf(result.error.issues, value);
  // Through JSON, so that a key set to undefined is the same study as one left out.
  if (faults.length === 0) return JSON.parse(JSON.stringify(result.data));
  throw errorOf(faults, place);
}

function errorOf(faults: readonly Fault[], place: Place): InputError {
  const lines = faults.slice(0, MAX_FAULTS_SHOWN).map(({ path, message }) => `${place(path)}: ${message}`);
  return new InputError(lines.join('\n'));
}

/** Where the key stands or, if it is missing, its nearest parent. */
function offsetOf(document: Document, path: Fault['path']): number | undefined {
  let node: unknown = document.contents;
  let offset: number | undefined;
  for (const step of path) {
    if (isSeq(node) && typeof step === 'number') {
      node = node.items[step];
      if (isMap(node) || isScalar(node)) offset = node.range?.[0];
      continue;
    }
    const pair = isMap(node) ? node.items.find(({ key }) => isScalar(key) && key.value === step) : undefined;
    if (!pair || !isScalar(pair.key)) break;
    offset = pair.key.range?.[0];
    node = pair.value;
  }
  return offset;
}
