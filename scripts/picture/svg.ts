import stringWidth from 'string-width';

type Style = Readonly<Record<string, string>>;

const CELL = { width: 9, height: 22 };
const MARGIN = 18;
const FONT = `font-family="ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace" font-size="15"`;

/** The SVG attributes for each code in an `ESC [ ... m` sequence. 0 resets them. */
const STYLES: Record<string, Style> = {
  1: { 'font-weight': 'bold' },
  2: { 'fill-opacity': '0.6' },
  31: { fill: '#ff7b72' },
  32: { fill: '#56d364' },
  33: { fill: '#e3b341' },
};

/** Draws lines of terminal output, with their colours. Any other control sequence is an error. */
export function terminalToSvg(output: string, columns: number, title: string): string {
  const lines = output.trimEnd().split(/\r?\n/);
  const size = `width="${columns * CELL.width + 2 * MARGIN}" height="${lines.length * CELL.height + 2 * MARGIN}"`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" ${size} viewBox="0 0 ${size.match(/\d+/g)!.join(' ')}" role="img">`,
    `<title>${escapeXml(title)}</title>`,
    `<rect ${size} rx="8" fill="#161b22"/>`,
    `<g ${FONT} fill="#e6edf3">`,
    ...lines.map(drawLine),
    '</g>',
    '</svg>\n',
  ].join('\n');
}

function drawLine(line: string, row: number): string {
  let style: Style = {};
  let column = 0;
  let spans = '';
  for (const [, codes, text = ''] of line.matchAll(/\x1b\[([\d;]*)m|( +|.[^\x1b ]*)/gs)) {
    if (/\p{Cc}/u.test(text)) throw new Error(`cannot draw ${JSON.stringify(text)}`);
    for (const code of codes?.split(';') ?? []) style = applyCode(style, code);
    // Each word is placed at its column, as viewers collapse spaces and fonts differ in width.
    const attributes = Object.entries({ x: MARGIN + column * CELL.width, ...style });
    if (text.trim() !== '')
      spans += `<tspan ${attributes.map(([name, value]) => `${name}="${value}"`).join(' ')}>${escapeXml(text)}</tspan>`;
    column += stringWidth(text);
  }
  return `<text y="${MARGIN + row * CELL.height + 16}">${spans}</text>`;
}

function applyCode(style: Style, code: string): Style {
  if (Number(code) === 0) return {};
  if (!(code in STYLES)) throw new Error(`cannot draw the colour code ${code}`);
  return { ...style, ...STYLES[code] };
}

function escapeXml(text: string): string {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
}
