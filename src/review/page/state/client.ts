import { signal } from '@preact/signals';
import type { Answers } from '../../protocol/api.js';
import { unwrapParcel } from '../../protocol/parcel.js';
import type { RequestName, RequestOf } from '../../protocol/requests.js';

export const STOPPED =
  'The review has stopped, so nothing more can be changed here. Whatever was shown as saved is safe. To go on, run the same "granulo review" command again, and use the address that it prints.';
const FORBIDDEN = 403;

export const isStopped = signal(false);

/** Rejects with a message that can be shown as it is. */
export async function ask<Name extends RequestName>(
  name: Name,
  request: RequestOf<Name>,
): Promise<Answers[Name]> {
  const init = {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify(request),
  };
  const answer = await fetch(name, init)
    .then(async (response) => ({
      status: response.status,
      ok: response.ok,
      body: await response.arrayBuffer(),
    }))
    .catch(() => null);
  // A review that has since taken the port has another token.
  isStopped.value = answer === null || answer.status === FORBIDDEN;
  if (!answer || isStopped.peek()) throw new Error('The review has stopped.');
  if (!answer.ok) throw new Error(new TextDecoder().decode(answer.body));
  return unwrapParcel(answer.body) as Answers[Name];
}
