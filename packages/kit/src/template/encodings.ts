import { display, fromBytes, toBytes } from '@npaths/core/internal/paths';

// Names in zip files use these DOS code pages, which TextDecoder lacks. Each lists the characters of bytes 128 to 255.
const DOS_CODE_PAGES = new Map([
  [
    'cp437',
    'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐' +
      '└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\xa0',
  ],
  [
    'cp850',
    'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐' +
      '└┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµþÞÚÛÙýÝ¯´\xad±‗¾¶§÷¸°¨·¹³²■\xa0',
  ],
]);

// What Windows and iconv call the encodings that TextDecoder knows by other names.
const ALIASES = new Map([
  ['cp874', 'windows-874'],
  ['cp932', 'shift_jis'],
  ['cp936', 'gbk'],
  ['cp949', 'euc-kr'],
  ['cp950', 'big5'],
  ['latin-1', 'latin1'],
  ['macroman', 'macintosh'],
]);

/** The filter `decode`. Each name of a path is judged alone, as a folder may have been repaired already. */
export function decodeFilter(encoding: string): (value: string) => string {
  const decode = decoderOf(encoding);
  const repair = (name: string): string => {
    try {
      return name.isWellFormed() ? name : decode(toBytes(name));
    } catch {
      throw new Error(`${display(name)} is neither UTF-8 nor ${encoding}`);
    }
  };
  return (value) => value.split('/').map(repair).join('/');
}

/** The filter `unescape`. An escaped slash or NUL becomes `_`, so that it makes no folder. */
export function unescapeUrl(value: string): string {
  if (!value.includes('%')) return value;
  const unescaped = toBytes(value)
    .toString('latin1')
    .replace(/%([0-9a-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)).replace(/[/\0]/, '_'));
  return fromBytes(Buffer.from(unescaped, 'latin1'));
}

function decoderOf(encoding: string): (bytes: Buffer) => string {
  const label = encoding.toLowerCase();
  const upperHalf = DOS_CODE_PAGES.get(label.replace(/^ibm/, 'cp'));
  if (upperHalf)
    return (bytes) => Array.from(bytes, (byte) => upperHalf[byte - 128] ?? String.fromCharCode(byte)).join('');
  try {
    const { encoding: known } = new TextDecoder(ALIASES.get(label) ?? label);
    if (known.startsWith('utf-')) throw new RangeError(known);
    return (bytes) => {
      const decoder = new TextDecoder(known, { fatal: true });
      // Streaming avoids a shortcut in some releases of Node that reads windows-1252 as Latin-1.
      return decoder.decode(bytes, { stream: true }) + decoder.decode();
    };
  } catch {
    throw new Error(`decode expected the old encoding, such as windows-1252 or shift_jis, got ${display(encoding)}`);
  }
}
