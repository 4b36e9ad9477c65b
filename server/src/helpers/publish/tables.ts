/** The tables of docs/helpers.md. */
import { FOR_FIXES, GENERAL } from "../catalogue";
import type { Helper } from "../helper";
import { standardCall } from "../render";
import { goName, listed } from "./listed";

function rowOf(helper: Helper): string {
  const params = helper.params.map(([name, type]) => `${name} ${type}`).join(", ");
  const standard = helper.standard ? `\`${standardCall(helper)}\` from 1.${helper.standard.since}` : "";
  return `| \`${goName(helper)}(${params}) ${helper.result}\` | It ${helper.doc} | ${standard} |`;
}

function tableOf(helpers: Helper[]): string {
  return ["| helper | what it does | standard library |", "| - | - | - |", ...listed(helpers).map(rowOf)].join("\n");
}

/** The page with what stands between each pair of markers written anew. It has yet to be formatted. */
export function withTables(page: string): string {
  const tables: Record<string, Helper[]> = { general: GENERAL, fixes: FOR_FIXES };
  return page.replace(
    /(<!-- generated: (\w+) -->)[^]*?(<!-- end -->)/g,
    (_, start: string, name: string, end: string) => `${start}\n\n${tableOf(tables[name] ?? [])}\n\n${end}`,
  );
}
