import { BOM } from '#support/encodings';

/** The source f, the arguments, and the parts in the order printed. */
export const MODE_CASES = [
  ['a\nb\nc', '-l 2', { f_1: 'a\nb\n', f_2: 'c' }],
  ['', '-l 2', {}],
  ['h\n', '--header', {}],
  [`${BOM}a\nb\n`, '-l 1', { f_1: `${BOM}a\n`, f_2: 'b\n' }],
  [`${BOM}h\r\ni\r\na\r\nb`, '-l 1 --header-lines 2', { f_1: `${BOM}h\r\ni\r\na\r\n`, f_2: `${BOM}h\r\ni\r\nb` }],
  ['a\nb\n', `-l 1 --start 9 --into 'of {total}'`, { 'of 2/f_09': 'a\n', 'of 2/f_10': 'b\n' }],
  ['abcde', '-b 2', { 'f.001': 'ab', 'f.002': 'cd', 'f.003': 'e' }],
  ['h\n1\n2\nlong one\n3', '-C 6 --header', { f_1: 'h\n1\n2\n', f_2: 'h\nlong one\n', f_3: 'h\n3' }],
  ['a\nb\n', '--parts 5', { f_1: 'a\n', f_2: 'b\n' }],
  ['a\nb\na very long line\n', '--parts 2', { f_1: 'a\nb\n', f_2: 'a very long line\n' }],
  ['x\n#a\r\n1\n#b\n#a\n2', `--at '^#(.)$' --drop-match --to '{key}'`, { preamble: 'x\n', a: '1\n2', b: '' }],
  ['#a\n#a\n', `--at '#'`, { f_1: '#a\n', f_2: '#a\n' }],
  ['#../x\n', `--at '#(?<title>.+)' --to '{title}'`, { '_._x': '#../x\n' }],
  ['\n#\n\na \n \r\n\n#\n', `--at '#' --trim`, { f_1: '#\n\na \n', f_2: '#\n' }],
  ['a,b\n1,"x\ny"\n2,5" nail\n', '--csv -l 1', { f_1: 'a,b\n1,"x\ny"\n', f_2: 'a,b\n2,5" nail\n' }],
  ['sep=|\na|b\n1|2\n', '--csv', { f_1: 'sep=|\na|b\n1|2\n' }],
  ['1,a\n\n2,b\n3,a', '--by-column 2 --no-header', { f_a: '1,a\n3,a', f_b: '2,b\n' }],
  ['2,1\na,b\n', '--by-column 1', { f_b: '2,1\na,b\n' }],
  [
    'k,v\na/b,1\na_b,2\n,3\n.,4\n',
    `--by-column k --to '{key}'`,
    { a_b: 'k,v\na/b,1\n', a_b_2: 'k,v\na_b,2\n', _: 'k,v\n,3\n', __2: 'k,v\n.,4\n' },
  ],
  ['price;n\n1,5;a\n2,5;a\n', '--by-column n', { f_a: 'price;n\n1,5;a\n2,5;a\n' }],
  ['Title\nk,v\na,1\n', '--by-column k --header-lines 2', { f_a: 'Title\nk,v\na,1\n' }],
  [
    'Gr\udcf6\udcdfe,v\n\udc80,1\n',
    '--by-column größe --encoding windows-1252',
    { 'f_€': 'Gr\udcf6\udcdfe,v\n\udc80,1\n' },
  ],
  ['h\na\nb\n', `-l 1 --header --to '{n}.gz' --filter tr a-z A-Z`, { '1.gz': 'H\nA\n', '2.gz': 'H\nB\n' }],
  ['k,v\na,1\nb,2\na,3\n', '--by-column k --filter grep -c .', { f_a: '3\n', f_b: '2\n' }],
  ['a,b\r1,x\r2,y\n', '--csv -l 1', { f_1: 'a,b\r1,x\r', f_2: 'a,b\r2,y\n' }],
  ['#\ra\r\r#\rb\r \r', `--at '^#$' --trim`, { f_1: '#\ra\r', f_2: '#\rb\r' }],
  ['k\tv\na\t"x\nb\ty"\n', '--by-column k --no-quotes', { f_a: 'k\tv\na\t"x\n', f_b: 'k\tv\nb\ty"\n' }],
  ['n, k\n"Doe, J", "a"\n"Lee", "a"\n', '--by-column k', { f_a: 'n, k\n"Doe, J", "a"\n"Lee", "a"\n' }],
  ['h\n1\n\n2\n\n \n', '--csv -l 1', { f_1: 'h\n1\n', f_2: 'h\n\n', f_3: 'h\n2\n\n \n' }],
  ['h\n1\n\n', '--header --parts 3 --round-robin', { f_1: 'h\n1\n\n' }],
  ['##v\n#K\tn\na\t1\nb\t2\n', '--by-column K', { f_a: '##v\n#K\tn\na\t1\n', f_b: '##v\n#K\tn\nb\t2\n' }],
  ['PK\x03\x04', '-b 2', { 'f.001': 'PK', 'f.002': '\x03\x04' }],
  ['a\n\n', '-l 1', { f_1: 'a\n', f_2: '\n' }],
  ['h\n\n#a\n', `--header --at '#'`, { f_1: 'h\n\n', f_2: 'h\n#a\n' }],
  ['a,b\nx_1,2\nx,1_2\nx,1_2\n', '--by-column a,b', { f_x_1_2: 'a,b\nx_1,2\n', f_x_1_2_2: 'a,b\nx,1_2\nx,1_2\n' }],
  [
    'k\na/1\nb\nA/1\na_1\n',
    `--by-column k --to '{key|lower}'`,
    { a_1: 'k\na/1\nA/1\n', b: 'k\nb\n', a_1_2: 'k\na_1\n' },
  ],
  ['1a\n2a\n1b\n', `--at '^..' --to '{key|slice:0:1}'`, { 1: '1a\n1b\n', 2: '2a\n' }],
  ['@\n1\n@\n2\n@\n3\n\n', '--record-lines 2 -l 1 --to p{n}', { p1: '@\n1\n', p2: '@\n2\n', p3: '@\n3\n\n' }],
  ['>a\nAC\nG\n>b\n>c\nT', `--at '^>' -l 2`, { f_1: '>a\nAC\nG\n>b\n', f_2: '>c\nT' }],
  ['>a\n1\n>b\n2\n>c\n3\n4\n', `--at '^>' -C 10`, { f_1: '>a\n1\n>b\n2\n', f_2: '>c\n3\n4\n' }],
  ['x\n-\n-\n1\n-\n2\n-\n', `--at=- --drop-match -l 2`, { f_1: 'x\n1\n', f_2: '2\n' }],
  ['h\n1\n2\n3', '--header --parts 2 --round-robin --filter cat', { f_1: 'h\n1\n3', f_2: 'h\n2\n' }],
] as const;

export const listOf = (parts: object) =>
  Object.keys(parts)
    .map((path) => `${path}\n`)
    .join('');
