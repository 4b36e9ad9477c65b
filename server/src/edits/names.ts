const KEYWORDS = `break case chan const continue default defer else fallthrough for func go goto if import interface map
  package range return select struct switch type var`.split(/\s+/);

const PREDECLARED =
  `any append bool byte cap clear close comparable complex complex128 complex64 copy delete error false
  float32 float64 imag int int16 int32 int64 int8 iota len make max min new nil panic print println real recover rune
  string true uint uint16 uint32 uint64 uint8 uintptr`.split(/\s+/);

export const isPredeclared = (name: string): boolean => PREDECLARED.includes(name);
export const isExported = (name: string): boolean => /^\p{Lu}/u.test(name);
export const isIdentifier = (name: string): boolean =>
  /^[\p{L}_][\p{L}\p{Nd}_]*$/u.test(name) && !KEYWORDS.includes(name);
export const capitalize = (name: string): string => name.charAt(0).toUpperCase() + name.slice(1);

/** The first candidate that is free, or else the first with a number. It never shadows a predeclared name. */
export function freshName(candidates: string[], taken: (name: string) => boolean): string {
  const usable = (name: string): boolean => isIdentifier(name) && !isPredeclared(name) && !taken(name);
  let name = candidates.find(usable);
  for (let n = 2; name === undefined; n++) name = [`${candidates[0] ?? "v"}${n}`].find(usable);
  return name;
}
