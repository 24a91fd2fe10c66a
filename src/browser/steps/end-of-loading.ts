/** A page that sends a form while it loads is parsed no further, and never has a load event. */
export async function endOfLoading(): Promise<void> {
  while (document.readyState !== 'complete')
    await new Promise((resolve) => document.addEventListener('readystatechange', resolve, { once: true }));
}
