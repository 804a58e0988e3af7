/** The text of a study, or an object, to a checked Study. */
import { type Document, isMap, isScalar, isSeq, Lexer, LineCounter, Parser, parseDocument } from 'yaml';
import { InputError } from '../../errors.ts';
import { conflicts, type Fault } from './cross-checks.ts';
import { faultsOf, prototypeKeys } from './faults.ts';
import { type Study, studySchema } from './study.ts';

/** Far above any real study. It stops a data file that was given in the study's place. */
const MAX_CHARACTERS = 100_000;
const MAX_DEPTH = 32;
const MAX_ALIASES = 100;
const MAX_FAULTS_SHOWN = 10;

/** YAML or JSON, which is YAML too. */
export function parseStudy(text: string, fileName: string): Study {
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
  return validate(value, (path) => at(offsetOf(document, path)));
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
  return validate(value, () => fileName);
}

function validate(value: unknown, place: (path: Fault['path']) => string): Study {
  const result = studySchema.safeParse(value);
  let faults = prototypeKeys(value);
  if (faults.length === 0) faults = result.success ? conflicts(result.data) : faultsOf(result.error.issues, value);
  // Through JSON, so that a key set to undefined is the same study as one left out.
  if (faults.length === 0) return JSON.parse(JSON.stringify(result.data));
  const lines = faults.slice(0, MAX_FAULTS_SHOWN).map(({ path, message }) => `${place(path)}: ${message}`);
  throw new InputError(lines.join('\n'));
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
