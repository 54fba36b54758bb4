// Asks the server for a screen again and again. It answers once there is news, or after 3 s.
const SILENCE_MS = 6000;
const RETRY_MS = 500;

export const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
export const ask = (address, options) => fetch(address, { ...options, signal: AbortSignal.timeout(SILENCE_MS) });

export async function follow(address, screen, show) {
  const target = new URL(address, location);
  for (;;) {
    const asked = Date.now();
    target.searchParams.set("seen", screen.dataset.stamp);
    const reply = await ask(target).then(async (response) => [response.status, await response.text()]).catch(() => [0]);
    const [status, html] = reply;
    if (status === 403) return location.reload();
    document.getElementById("lost").hidden = status === 200 || status === 204;
    const fresh = status === 200 && new DOMParser().parseFromString(html, "text/html").getElementById(screen.id);
    if (fresh) {
      show(fresh);
      screen.dataset.stamp = fresh.dataset.stamp;
    } else {
      await pause(RETRY_MS - (Date.now() - asked));
    }
  }
}
