import vm from 'node:vm';
import { errorCode, PageError } from '../base/errors.js';

let sandbox: { context: vm.Context; call: vm.Script } | undefined;

/** Runs synchronous work and stops it when its time is up, even in the middle of a regular expression. */
export function runWithTimeLimit<T>(milliseconds: number, work: () => T, describeDelay: () => string): T {
  sandbox ??= { context: vm.createContext({}), call: new vm.Script('work()') };
  sandbox.context.work = work;
  try {
    return sandbox.call.runInContext(sandbox.context, { timeout: milliseconds });
  } catch (error) {
    throw errorCode(error) === 'ERR_SCRIPT_EXECUTION_TIMEOUT' ? new PageError(describeDelay()) : error;
  } finally {
    sandbox.context.work = undefined;
  }
}
