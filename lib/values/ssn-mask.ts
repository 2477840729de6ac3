// A masked SSN, such as XXX-XX-0107, is packed as nine digits of base 11, in which 10 stands for a hidden digit.

const BASE = 11;
const HIDDEN = 10;

/** Undefined unless the text is a masked SSN. A short one, such as `0107` or `****0107`, shows the SSN's end. */
export function packSsnMask(text: string): number | undefined {
  const characters = text.replace(/[-\u2010-\u2015\s.]/g, '');
  const isMasked = /^(?=.*[x*\u2022]|#+\d)[\dx*#\u2022]{4,11}$/i.test(characters);
  if (!isMasked && !/^\d{1,4}$/.test(text)) return undefined;
  const places = characters.padStart(4, '0').padStart(9, 'x').slice(-9);
  return [...places].reduce((packed, place) => packed * BASE + (/\d/.test(place) ? Number(place) : HIDDEN), 0);
}

/** Whether the SSN has every digit that the mask shows. */
export function fitsSsnMask(ssn: number, mask: number): boolean {
  for (let place = 0, digits = ssn, rest = mask; place < 9; place++) {
    if (rest % BASE !== HIDDEN && rest % BASE !== digits % 10) return false;
    digits = Math.floor(digits / 10);
    rest = Math.floor(rest / BASE);
  }
  return true;
}

/** Some exports hide the first five digits with zeros or nines. No SSN starts so. */
export function isMaskedWithDigits(ssn: number): boolean {
  const [start, end] = [Math.floor(ssn / 10_000), ssn % 10_000];
  return (start === 0 || start === 99_999) && end !== 0 && end !== 9999;
}
