const MAX_PHONE_WIDTH = 600;

/** `viewport` is `WIDTHxHEIGHT`. */
export const isPhoneViewport = (viewport: string): boolean => Number.parseInt(viewport, 10) <= MAX_PHONE_WIDTH;
