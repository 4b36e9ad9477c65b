/** Comments inside code that is written anew. */
import { encloses, type Span } from "../../go/source";
import type { Node } from "../../go/syntax";
import { commentsIn } from "../../go/tree";
import type { Writer } from "./writer";

/** The comments in the span, each on a line of its own. */
export function commentLines({ file }: Node, span: Span): string {
  return commentsIn(file, span)
    .map((comment) => `${file.source.of(comment)}\n`)
    .join("");
}

/** Puts the comments that the statement's new text has no place for above it. */
export function hoistComments(statement: Node, writer: Writer): void {
  for (const [start, comment] of [...writer.displaced].sort(([a], [b]) => a - b)) {
    if (!encloses(statement, comment)) continue;
    writer.editor.insert(statement.start, commentLines(statement, comment));
    writer.displaced.delete(start);
  }
}
