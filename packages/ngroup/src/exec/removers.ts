import { programName, startsOthers } from './programs.js';

// These delete, move or overwrite the files that they are given last.
const REMOVER =
  /^(?:g?(?:rm|rmdir|unlink|shred|truncate|tee|mv|cp|ln|install)|nrename|nprefix-random|gzip|pigz|[lp]?bzip2|xz|srm|safe-rm|rimraf|wipe|rip|(?:rm|gvfs-)?trash(?:-put|-cli)?|rsync|scp|del|delete|erase|rd|move|remove|(?:remove|move)-item)$/;
// These take such a word as their subcommand.
const HAS_SUBCOMMANDS = /^(?:git|hg|svn|gio|kioclient\d?|rclone|aws|gsutil|ssh|cmd|powershell|pwsh)$/;
// The word after one of these is its value, and not one of the files.
const TARGET_OPTION =
  /^(?:-[a-zA-Z]*t|--(?:target-directory|backup-dir|log-file|suffix|exclude|into|to|names|map|rules|seed|start|shift))$/;
const ATTACHED_VALUE = /^-.*\{/;

/**
 * The word at one of the `filled` indexes that is a file for a program such as rm or mv. Members that are added after
 * it would be deleted or moved too. The folder of `mv -t FOLDER` is no such word.
 */
export function findRemovedWord(words: readonly string[], filled: readonly number[]): string | undefined {
  const isNested = startsOthers(words[0]!) || HAS_SUBCOMMANDS.test(programName(words[0]!));
  const start = words.findIndex(
    (word, at) => (at === 0 || isNested) && !filled.includes(at) && REMOVER.test(programName(word)),
  );
  const script = words.findIndex(removesItsArguments);
  const index = filled.find((at) => {
    // The word after a shell's script is $0, which is not in "$@".
    if (script !== -1) return at > script + 1;
    const takesTarget = TARGET_OPTION.test(words[at - 1]!);
    return start !== -1 && at > start && !takesTarget && !ATTACHED_VALUE.test(words[at]!);
  });
  return index === undefined ? undefined : words[index];
}

/** A script that gives all its arguments to such a program. One that shifts or names them tells them apart. */
function removesItsArguments(word: string): boolean {
  if (!/\$\{?[@*]/.test(word) || /\bshift\b|\$\{?1/.test(word)) return false;
  return word.split(/[\s;&|()]+/).some((name) => REMOVER.test(programName(name)));
}
