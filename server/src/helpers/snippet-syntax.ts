/** Text as it must be written in an LSP or VS Code snippet to stay text. */
export const escapeSnippet = (text: string): string => text.replace(/[$}\\]/g, "\\$&");

export const tabStop = (number: number, preset: string): string => `\${${number}:${escapeSnippet(preset)}}`;
