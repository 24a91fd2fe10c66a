/** What a response's change is about, as its `where` says it. Other changes name a header there. */
export const SUBJECTS = { robots: 'robots.txt', redirect: 'redirect', canonical: 'canonical URL' };
