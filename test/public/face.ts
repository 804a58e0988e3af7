/** Lists what users may rely on, one fact a line, so that keeping a release's promises is containing its lines. */
import { execFileSync } from 'node:child_process';

const helpOf = (cli, ...command) => execFileSync(process.execPath, [cli, ...command, '--help'], { encoding: 'utf8' });

/** Every flag, and every count of arguments that the command takes. */
function commandFacts(command, help) {
  const facts = [];
  for (const [, spellings, value = ''] of help.matchAll(/^ {2}((?:-\w, )?--[\w-]+)( <)?/gm)) {
    for (const flag of spellings.split(', ')) facts.push(`${command} ${flag}${value && ' VALUE'}`);
  }
  const usage = help.split('\n')[0].replace('[options]', '');
  const required = usage.split('<').length - 1;
  const optional = usage.split('[').length - 1;
  for (let count = required; count <= required + optional; count++) facts.push(command + ' ARGUMENT'.repeat(count));
  return facts;
}

export function commandLine(cli) {
  const help = helpOf(cli);
  const commands = help.split('Commands:')[1].match(/(?<=^ {2})(?!help\b)[\w-]+/gm);
  const facts = commands.flatMap((command) => commandFacts(`frontier ${command}`, helpOf(cli, command)));
  return [...commandFacts('frontier', help), ...facts];
}

/** Every key of a JSON schema, with the kinds or the choices that it takes, and its default. */
export function studyKeys(schema) {
  const facts = new Set();
  function visit(node, path) {
    if (node.$ref) visit(schema.definitions[node.$ref.split('/').at(-1)], path);
    for (const form of node.anyOf ?? node.oneOf ?? node.allOf ?? []) visit(form, path);
    const choices = 'const' in node ? [node.const] : node.enum;
    const accepted = choices?.map((choice) => JSON.stringify(choice)) ?? [node.type ?? []].flat();
    for (const value of accepted) facts.add(`${path}: ${value}`);
    // A section's default grows with each key that the section gains.
    if (node.default !== undefined && typeof node.default !== 'object') facts.add(`${path} = ${node.default}`);
    for (const [key, child] of Object.entries(node.properties ?? {})) visit(child, `${path}.${key}`);
    if (node.additionalProperties) visit(node.additionalProperties, `${path}.*`);
    for (const item of [node.items ?? []].flat()) visit(item, `${path}[]`);
  }
  visit(schema, 'study');
  return [...facts];
}

export function tableColumns(tables) {
  return tables.flatMap(({ name, columns }) =>
    Object.entries(columns).map(([column, { type }]) => `${name}.${column}: ${type}`),
  );
}

/** The released facts that no longer hold. Any string stands for a choice of strings, and any number for an integer. */
export function lost(released, current) {
  const facts = new Set(current);
  const widened = (fact) => fact.replace(/: ".*"$/, ': string').replace(/: integer$/, ': number');
  return released.filter((fact) => !facts.has(fact) && !facts.has(widened(fact)));
}
