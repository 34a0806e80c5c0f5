package dev.minmove.fleet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.fleet.output.NoticeType;
import org.junit.jupiter.api.Test;

class SurvivalWatchTest {
  @Test
  void aNoticeComesWhenTheAnswerChangesAndNotWhenLoadsDrift() {
    Script script =
        Script.of("A 10: a 4", "B 10: b 4")
            .restoring()
            .play(
                """
        PolicySet survive=server       | SURVIVAL_ASSURED
        LoadChanged job=a load=5       |
        LoadChanged job=a load=7       | SURVIVAL_AT_RISK
        LoadChanged job=a load=8       |
        """);
    assertThat(script.notices(NoticeType.SURVIVAL_AT_RISK).get(0).servers())
        .containsExactly("A", "B");
    assertThat(script.fleet.summary().losses()).isEqualTo(2);
    assertThat(script.fleet.view().survival().fails()).hasSize(2);
    script.play(
        """
        ServerSet server=C capacity=10          | SURVIVAL_ASSURED
        PolicySet survive=rack                  | SURVIVAL_UNDECIDED
        ServerSet server=A labels={'rack':'r1'} | SURVIVAL_ASSURED
        ServerSet server=C labels={'rack':'r1'} | SURVIVAL_AT_RISK
        PolicySet survive=                      |
        ServerRemoved server=C                  |
        """);
    assertThat(script.lastMessage(NoticeType.SURVIVAL_AT_RISK))
        .startsWith("The fleet would not survive the loss of rack r1: ");
    assertThat(script.fleet.view().survival()).isNull();
  }

  @Test
  void aLabelThatNoServerHasIsNotTakenForSafety() {
    Script script =
        Script.of("A 10: a 4", "B 10: b 4").play("PolicySet survive=rack | SURVIVAL_UNDECIDED");
    assertThat(script.lastMessage(NoticeType.SURVIVAL_UNDECIDED))
        .startsWith("No server has the label rack");
  }

  @Test
  void adviceToScaleInKeepsTheSpareServer() {
    assertThat(serversToEmpty("survive= |")).isEqualTo(2);
    assertThat(serversToEmpty("survive=server | SURVIVAL_ASSURED")).isEqualTo(1);
  }

  private static int serversToEmpty(String policy) {
    return Script.of("A 10: a 1", "B 10: b 1", "C 10: c 1")
        .play("PolicySet scaleInBelow=0.5 " + policy)
        .play("+30m timer | SCALE_IN")
        .notices(NoticeType.SCALE_IN)
        .get(0)
        .scaleIn()
        .servers()
        .size();
  }

  @Test
  void adviceToScaleOutAddsASpareServer() {
    assertThat(serversToAdd("")).isEqualTo(1);
    assertThat(serversToAdd("server")).isEqualTo(2);
  }

  private static int serversToAdd(String survive) {
    Script script = Script.of("A 10: a 9", "B 10: b 9");
    script.send("PolicySet survive=" + survive);
    script.send("JobSet job=c load=9");
    return script.notices(NoticeType.SCALE_OUT).get(0).scaleOut().add().get(0).count();
  }
}
