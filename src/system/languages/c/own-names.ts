/** It is put before a name of the user's that the runtime needs too, as symbols.ts says. */
export const OWN = 'hashscope_own_';

/** A text with such names as the user wrote them. */
export const ownName = (text: string): string => text.replaceAll(OWN, '');
