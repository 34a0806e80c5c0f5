package dev.minmove.web;

import static dev.minmove.web.Api.OVERLOADED;
import static dev.minmove.web.Api.eventually;
import static dev.minmove.web.Api.fleet;
import static dev.minmove.web.RuleSamples.policy;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIf;
import org.junit.jupiter.api.io.TempDir;

/** What the dashboard says about rules, and about what it does not know or cannot do. */
@EnabledIf(
    value = "dev.minmove.web.Browser#isInstalled",
    disabledReason = "chromium and chromedriver are not on the PATH")
class DashboardRulesIT extends WithDashboard {
  @Test
  void aJobOfAPlanOpensToShowWhereItMayGoAndAPinnedOneWhyItStays() {
    api.send("named", RuleSamples.NAMED);
    open("#fleet=named", Served.READ_TOKEN);

    browser.awaitText(".server:first-child", "alpha a", "cpu 13 / 12", "108%");
    browser.awaitText("#plan .move", "wiki 102", "alpha a", "beta b");
    browser.element("#plan .move button").click();
    browser.awaitText(
        ".freedom", "never stopped", "1 of 3 other servers", "Taint: 1", "gpu", "No room: 1");
    browser.element(".freedom input").sendKeys("d");
    browser.awaitText(".freedom", "none of 1 matching server");

    browser.element("#matches .jobs > li > span button.link").click();
    browser.awaitText(".residents", "Reserved", "cpu × 1.5", "billing 101");
    browser.element(".residents .jobs button.disclose").click();
    browser.awaitText(".residents .freedom .caveat", "pinned");
  }

  @Test
  void aGroupShowsAsRelaxedWhileItIsSoftAndAsBrokenOnceItIsHard() {
    api.send("rack", RuleSamples.ONE_RACK);
    open("#fleet=rack", Served.READ_TOKEN);

    browser.awaitText("#overview", "Relaxed", "1 group not kept");
    browser.awaitText("#groups li:first-child", "db", "Relaxed", "At most 1 per rack", "r1");
    browser.element("#groups button.disclose").click();
    browser.awaitText("#groups .jobs", "db-1", "db-2");

    api.send("rack", "{\"type\": \"GroupSet\", \"group\": \"db\", \"soft\": false}");

    browser.awaitText("#groups li:first-child", "db", "Broken");
    browser.awaitText("#overview", "Cannot repair");
  }

  @Test
  void aHealthyFleetThatWouldNotSurviveALossIsAtRisk() {
    api.send("loss", policy("\"survive\": \"server\""));
    api.send("loss", RuleSamples.ONE_LARGE_SERVER);
    open("#fleet=loss", Served.READ_TOKEN);

    browser.awaitText("#overview", "At risk");
    browser.awaitText("#survival", "Losing one server", "1 loss not survived", "Without large");

    api.send("loss", "{\"type\": \"ServerSet\", \"server\": \"small\", \"capacity\": 20}");

    browser.awaitText("#survival", "Survives");
    browser.awaitText("#overview", "Healthy");
  }

  @Test
  void anOverloadWithoutAPlanSaysWhichPartOfThePolicyHoldsItBack() {
    api.send("quiet", RuleSamples.quietNow());
    api.send("quiet", OVERLOADED);
    open("#fleet=quiet", Served.READ_TOKEN);

    browser.awaitText("#overview", "Quiet hours", "1 server overloaded", "No plan starts before");
    browser.awaitText("#policy", "Quiet hours", "UTC");

    api.send("quiet", policy("\"quietHours\": [], \"triggerAt\": {\"cpu\": 1.5}"));

    browser.awaitText("#overview", "Tolerated", "only above cpu 150%");
  }

  @Test
  void aPartialRepairIsNotCalledMinimal() {
    api.send("overfull", RuleSamples.OVERFULL);
    open("#fleet=overfull", Served.READ_TOKEN);

    browser.awaitText("#overview", "Repairing in part");
    browser.awaitText(
        "#plan", "Partial: no full repair exists", "leaves 1 problem", "210%", "140%");
    browser.awaitText("#advice .badge", "Add servers");
    assertThat(browser.texts("main").get(0))
        .doesNotContain("Proved minimal", "Not proved")
        .doesNotContainPattern("INFEASIBLE|UNREPAIRABLE|undefined|null|NaN");
  }

  /** A real fleet takes minutes of retries to get there, so the views are handed its status. */
  @Test
  void aSearchThatOnlyFailedIsNotShownAsAProof() {
    open("", Served.READ_TOKEN);

    Object shown =
        browser.driver.executeAsyncScript(
            """
            const [done] = arguments;
            Promise.all(['verdict', 'advice'].map((file) => import(`/assets/${file}.js`))).then(([{ verdict }, { advice }]) => {
              const stuck = { overloadedServers: 1, activePlan: null, awaitingApproval: null, plans: [], names: {},
                reasons: [{ server: 'a', reason: 'no room' }], nextSearch: new Date().toISOString() };
              const scaleOut = { summary: 'Add one.', add: [{ count: 1, type: { name: 'big', capacity: {} } }], verified: true, proved: false };
              done(JSON.stringify([verdict(stuck, []).label, verdict({ ...stuck, scaleOut }, []).label, advice({ ...stuck, scaleOut })]));
            });
            """);

    assertThat((String) shown)
        .startsWith("[\"Still searching\",\"No repair found\"")
        .contains("Not proved");
  }

  @Test
  void aFleetWhoseFeedFailsIsNotCalledHealthy(@TempDir Path directory) throws IOException {
    api.send("fed", Api.HEALTHY);
    try (IndiscreetPrometheus prometheus = new IndiscreetPrometheus("fed", kafka, directory)) {
      open("", Served.READ_TOKEN);
      browser.awaitText(".tile", "fed", "Feed failing");
      browser.driver.get(api.url() + "/#fleet=fed");

      browser.awaitText("#overview", "Feed failing", "may be out of date");
      browser.awaitText("#connections", "prometheus feed", "Failing", "<u>no rights</u>");
      assertThat(browser.driver.getPageSource()).doesNotContain(IndiscreetPrometheus.TOKEN, "<u>");

      prometheus.mend();

      browser.awaitText("#overview", "Healthy");
      browser.awaitText("#connections", "Working", "Last error");
    }
  }

  @Test
  void aServerOfUnknownCapacityHasNoBarAndItsFleetCanBeRemoved() {
    api.send("typo", RuleSamples.WITHOUT_CAPACITY);
    open("#fleet=typo", Served.WRITE_TOKEN);

    browser.awaitText(".server:first-child", "new", "Capacity unknown", "load 4");
    assertThat(browser.texts(".server:first-child .bar")).isEmpty();

    browser.element("#removal button").click();
    browser.element("dialog[open] button[value=cancel]").click();
    api.get(fleet("typo")).is(200);
    browser.element("#removal button").click();
    browser.element("dialog[open] button[value=remove]").click();

    browser.awaitText("h1", "Fleets");
    eventually().untilAsserted(() -> api.get(fleet("typo")).fails(404, "not_found"));
  }
}
