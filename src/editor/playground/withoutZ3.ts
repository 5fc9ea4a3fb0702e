// The build puts this in the place of z3's loader. z3 is 30 MB, and needs headers that a file cannot send.
import { OutOfBudget } from "../../runtime/budget.js";

export class Z3Module {
  static load(): Promise<never> {
    return Promise.reject(
      new OutOfBudget("memory", "this needs z3, which the playground lacks; run paratrap prove"),
    );
  }
}
