/** What the VS Code client and the server say to each other beyond LSP. */
import type { Range, TextDocumentPositionParams, WorkspaceEdit } from "vscode-languageserver";
import type { GenericizeOffer } from "../engine/api";

/** Sent after each analysis to a client with the experimental capability `genericizeStatus`, in place of messages. */
export const STATUS_NOTIFICATION = "genericize/status";

export interface DocumentStatus {
  uri: string;
  goVersion?: string;
  /** What keeps all of the document from being analysed. */
  failure?: string;
  /** What keeps part of it from being analysed. */
  problems: string[];
}

export const SCAN_PROGRESS_NOTIFICATION = "genericize/scanProgress";

export interface ScanProgress {
  token: string;
  done: number;
  total: number;
  folder: string;
}

export interface Refused {
  reason: string;
  at?: { uri: string; range: Range };
}

export type Answer<T> = { ok: true; value: T } | { ok: false; refusal: Refused };

export interface HelperChoice {
  id: number;
  label: string;
  detail: string;
  documentation: string;
  /** The call as it would be written. */
  call: string;
}

export interface GenericizeParams extends TextDocumentPositionParams {
  /** The version of the document that `position` belongs to. */
  version: number;
  name?: string;
  choices?: string[];
}

export interface ScanParams {
  /** Comes back in each `ScanProgress`. */
  token: string;
}

export interface ScanSummary {
  /** Findings or fixes. */
  count: number;
  files: number;
  /** The log has each of them. */
  problems: number;
}

export interface Requests {
  "genericize/listHelpers": { params: { uri: string; range: Range }; result: Answer<HelperChoice[]> };
  "genericize/insertHelper": { params: { id: number }; result: Answer<WorkspaceEdit> };
  "genericize/offer": { params: TextDocumentPositionParams; result: Answer<GenericizeOffer> };
  "genericize/genericize": { params: GenericizeParams; result: Answer<WorkspaceEdit> };
  /** Publishes the findings of every workspace folder as diagnostics, until they are cleared. */
  "genericize/findInWorkspace": { params: ScanParams; result: ScanSummary };
  "genericize/clearFindings": { params: object; result: null };
  "genericize/fixWorkspace": { params: ScanParams; result: Answer<ScanSummary & { edit: WorkspaceEdit }> };
}
