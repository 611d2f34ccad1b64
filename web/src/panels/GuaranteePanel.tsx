import { drawBudget } from "../charts/budget";
import { drawDistances, drawProgress } from "../charts/guarantee";
import { Figure } from "../figure/Figure";
import { activeMethod, activeRun } from "../state/runs";
import { TeX } from "../ui/TeX";

export const BudgetBar = () => (
  <Figure name="budget" label="The first squared distance, with each step's promise cut from it" draw={drawBudget} />
);

export const DistanceChart = () => (
  <Figure name="distance" label="Distance to the solution in the method's norm, by step" draw={drawDistances} />
);

/** Brief leaves out the bar and the distances, for a panel with little room. */
export function GuaranteePanel({ brief = false }) {
  const [method, run] = [activeMethod.value, activeRun.value];
  if (!method || !run || run.error) return null;
  const { done, plan } = run;
  const measured = !done?.guarantee || run.steps[1]?.distance !== undefined;
  const bad = Boolean(done?.broken || (done?.receded && plan?.unmet.length));
  return (
    <section class="scrolls guarantee" aria-label="The guarantee" {...{ tabIndex: 0 }}>
      {measured && !brief && method.promise && !plan?.silent && <BudgetBar />}
      <p class={bad ? "verdict bad" : done?.broken === 0 && !plan?.unmet.length ? "verdict good" : "verdict"} data-verdict>
        {done?.guarantee ?? "Checking each step…"}
      </p>
      {measured && !brief && <DistanceChart />}
      {measured && <Figure name="progress" label="Progress made and progress promised, by step" draw={drawProgress} />}
      <p class="small" hidden={brief}>
        {method.promise ? "Each step is to lower " : method.measured ? "The distance is " : "The squared distance is "}
        <TeX tex={method.norm} />
        {method.promise && [" by at least ", <TeX key="promise" tex={method.promise} />]}.
      </p>
      {!brief &&
        plan?.unmet.map((line) => (
          <p key={line} class="note">
            {line}
          </p>
        ))}
    </section>
  );
}
