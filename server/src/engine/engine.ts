import { dirname } from "node:path";
import type { Context } from "../edits/feature";
import { Checker } from "../go/checker";
import { existingFolder, Snapshot } from "../go/snapshot";
import { goVersion, type GoTool } from "../go/toolchain";
import { findActions } from "./actions";
import { DEFAULT_SETTINGS, type Engine, type EngineHost, type Settings } from "./api";
import { failingFixes, fixPackage } from "./bulk";
import { findCompletions, findHelpers } from "./helpers";
import { genericize, offerGenericize } from "./genericize";
import { findNotices, RULES, toFinding, type Search } from "./notices";
import { problemsOf } from "./problems";
import { findTargets } from "./targets";

const toolOf = ({ goCommand, goEnv, buildTags }: Settings): GoTool => ({
  command: goCommand,
  env: goEnv,
  tags: buildTags,
});

export function createEngine(host: EngineHost): Engine {
  const documents = new Map<string, string>();
  let settings = DEFAULT_SETTINGS;
  let checker = new Checker(toolOf(settings), host);

  const context = (signal?: AbortSignal): Context => ({
    snapshot: new Snapshot(checker, new Map(documents), signal),
    preferences: settings,
    log: (message) => host.log(message),
  });
  const search = (compileErrors: boolean, rules?: string[], unsafe = false): Search => ({
    compileErrors,
    unsafe,
    isOn: (rule) => (rules ? rules.includes(rule) : !settings.disabledRules.includes(rule)),
  });

  return {
    rules: RULES,

    configure(next) {
      settings = next;
      if (JSON.stringify(toolOf(next)) === JSON.stringify(checker.tool)) return;
      checker.dispose();
      checker = new Checker(toolOf(next), host);
    },

    setDocument(path, text) {
      if (text === undefined) documents.delete(path);
      else documents.set(path, text);
    },

    goVersion: (dir) => goVersion(checker.tool, existingFolder(dir)),

    targets: (patterns, cwd, everyModule = false) => findTargets(context().snapshot, patterns, cwd, everyModule),

    async diagnose(path, signal) {
      const { pkg, notices } = await findNotices({ dir: dirname(path), files: [path] }, search(false), context(signal));
      return { findings: notices.map(toFinding), problems: problemsOf(pkg, [path]) };
    },

    async check(target, { rules, signal }) {
      const now = context(signal);
      const { pkg, notices } = await findNotices(target, search(true, rules), now);
      const failed = await failingFixes(notices, now);
      return {
        findings: notices.filter((notice) => !failed.has(notice)).map(toFinding),
        problems: problemsOf(pkg, target.files),
      };
    },

    fix: (target, { rules, unsafe = false, signal }) =>
      fixPackage(target, search(unsafe, rules, unsafe), context(signal)),

    actions: (path, range, options) => findActions(path, range, options, context(options.signal)),

    completions: (path, position, signal) => findCompletions(path, position, context(signal)),

    helpersFor: (path, range, signal) => findHelpers(path, range, context(signal)),

    offerGenericize: (path, line, character) => offerGenericize({ path, line, character }, context()),

    genericize: (path, line, character, options) =>
      genericize({ path, line, character }, options, context(options.signal)),

    dispose: () => checker.dispose(),
  };
}
