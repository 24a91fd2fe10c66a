/** Goes by `readyState`, as a page that submits a form while it loads never fires `load`. */
export async function waitForLoad(): Promise<void> {
  while (document.readyState !== 'complete')
    await new Promise((resolve) => document.addEventListener('readystatechange', resolve, { once: true }));
}
