// Two sorts of change are told by the end of their `where`, which is all that a stored run has of them.

export const AS_WRAPPER = ', as a wrapper';
export const ATTRIBUTE_ORDER = ', order of attributes';

export const isWrapping = ({ where }: { where: string }): boolean => where.endsWith(AS_WRAPPER);

export const isAttributeOrder = ({ where }: { where: string }): boolean => where.endsWith(ATTRIBUTE_ORDER);
