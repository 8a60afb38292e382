import type { Path } from '@npaths/core/internal';

/** How a maker names a file that belongs to another and lacks its stem. The texts may use the groups of `name`. */
export interface Convention {
  readonly name: RegExp;
  /** The name, the stem or a clipped name of the file that it belongs to. The first that is listed counts. */
  readonly of: readonly string[];
  /** What follows the stem when the pair is renamed. */
  readonly mark?: string;
  /** What follows that, and the extension of its file if `of` has one. */
  readonly suffix: string;
  /** The row holds only if such a file is listed in its folder. */
  readonly beside?: RegExp;
}

// Google Takeout cuts the name of a JSON to this length, and then adds any number and the extension.
const CLIP = 46;
const EDITED = 'edited|bearbeitet|modifié|modificato|editado|bewerkt';
// Takeout's (1), and after it the _2 that a conflict may have added.
const NUMBER = String.raw`\(\d+\)(?:_\d+)?`;

/** A JSON whose number says that it is not about the file that its name starts with. */
export const NUMBERED_JSON = new RegExp(`${NUMBER}\\.json$`);

/** The first row that fits is taken. A file that has been renamed by one is paired again on the next run. */
export const CONVENTIONS: readonly Convention[] = [
  // Sony: C0001M01.XML for C0001.MP4
  { name: /^(.+)(M\d\d)(\.(?:XML|xml))$/s, of: ['$1'], mark: '$2', suffix: '$3', beside: /\.(?:mp4|mxf)$/i },
  // Apple: IMG_O0002.AAE for IMG_0002.HEIC
  { name: /^(IMG_)O(.+)(\.aae)$/is, of: ['$1$2'], mark: '_O', suffix: '$3' },
  { name: /^(.+?)(_?O)(\.aae)$/is, of: ['$1'], mark: '$2', suffix: '$3' },
  // GoPro: GL010001.LRV for GX010001.MP4
  { name: /^GL(\d{6}.*)(\.lrv)$/is, of: ['GX$1', 'GH$1', 'GS$1'], suffix: '$2' },
  // darktable: A_01.NEF.xmp for a second version of A.NEF
  { name: /^(.+)(_\d\d)(\.\w+)(\.xmp)$/is, of: ['$1$3'], mark: '$2', suffix: '$4' },
  // Takeout: a.jpg(1).json and a.jpg.supplemental-metadata(1).json for a(1).jpg
  { name: takeout(`(.+)(\\.\\w+)(\\.(?:s[a-z-]*)?)(${NUMBER})`), of: ['$1$4$2'], suffix: '$3.json' },
  { name: takeout(`(.+)(\\.\\w+)(${NUMBER})`), of: ['$1$3$2'], suffix: '.json' },
  // Takeout: the same for a photo that was uploaded with no extension
  { name: takeout(`(.+)(\\.supp[a-z-]*)(${NUMBER})?`), of: ['$1$3'], suffix: '$2.json' },
  // Takeout: a long name that was clipped
  { name: takeout(`(.{${CLIP}})(\\(\\d+\\))?`), of: ['$1/$2'], suffix: '.json' },
  // Takeout: a-edited.jpg, which has no JSON of its own, for a.jpg
  {
    name: new RegExp(`^(.+)(-(?:${EDITED}))(${NUMBER}|_\\d+)?(\\.\\w+)$`, 's'),
    of: ['$1$3'],
    mark: '$2',
    suffix: '$4',
    beside: /\.(?:jpe?g|png|heic|mp4|mov|supp[a-z-]*)\.json$/i,
  },
];

/** How the row for long names refers to this file. A number in its name may be Takeout's or the owner's. */
export function clippedNames(name: Path): string[] {
  if (name.length <= CLIP) return [];
  const number = /\(\d+\)(?=\.\w+$)/.exec(name);
  const whole = `${name.slice(0, CLIP)}/`;
  if (number === null) return [whole];
  const plain = name.slice(0, number.index) + name.slice(number.index + number[0].length);
  return [`${plain.slice(0, CLIP)}/${number[0]}`, ...(number.index < CLIP ? [whole] : [])];
}

function takeout(stem: string): RegExp {
  return new RegExp(`^${stem}\\.json$`, 's');
}
