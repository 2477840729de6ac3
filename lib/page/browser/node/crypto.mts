// Stands in for node:crypto. A saved report needs the hash of its script for its content security policy.
import { sha256 } from '@noble/hashes/sha2.js';

export function createHash(_algorithm: 'sha256'): { update(text: string): { digest(form: 'base64'): string } } {
  return { update: (text) => ({ digest: (form) => Buffer.from(sha256(Buffer.from(text))).toString(form) }) };
}
