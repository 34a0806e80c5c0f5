package dev.minmove.format.file;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.event.Event;
import dev.minmove.format.InputException;
import dev.minmove.format.platform.GuestSizing;
import dev.minmove.format.text.InputOptions;
import dev.minmove.format.text.Source;
import dev.minmove.format.value.Amount;
import dev.minmove.format.value.DecimalMark;
import dev.minmove.solver.Job;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Resources;
import dev.minmove.solver.Server;
import dev.minmove.solver.ServerState;
import dev.minmove.solver.rules.ShownAmounts;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files as they come out of consoles and spreadsheets. A bar in a test's text ends a line. */
class OperatorTablesTest {
  private static final long GIB = 1L << 30;

  private final List<String> warnings = new ArrayList<>();
  private InputOptions options = InputOptions.DEFAULT.withWarnings(warnings::add);

  private Problem read(String text) {
    return Snapshots.read(Source.of("f", text.replace('|', '\n').getBytes(UTF_8), options));
  }

  private static String amounts(Problem problem) {
    return ShownAmounts.of(problem.servers().get(0).capacity())
        + " / "
        + ShownAmounts.of(problem.jobs().get(0).load());
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      quoteCharacter = '`',
      textBlock =
          """
      Host,CPUs,Memory (GB)|h,8,32|VM,Host,CPUs,Memory (GB)|a,h,2,24 => cpus 8, memory 32 GiB / cpus 2, memory 24 GiB
      Host,Cores,Memory [GiB]|h,8,32|VM,Host,vCPU,RAM (MiB)|a,h,2,512 => cores 8, memory 32 GiB / cores 2, memory 512 MiB
      host,mem_gb|h,32|vm,host,mem_mb|a,h,2048 => mem 32 GiB / mem 2 GiB
      host,mem_gb|h,32|vm,host,mem_gb|a,h,2 => mem_gb 32 / mem_gb 2
      host,mem (GB)|h,1 TB|vm,host,mem|a,h,1025 MiB => mem 1 TiB / mem 1 GiB
      host,CPU (cores)|h,8|pod,node,CPU (m)|a,h,250 => cpu 8 / cpu 0.25
      host,cpu,uptime,SSH port,Asset ID|h,8,5,22,7|vm,host,cpu,uptime,port,netin|a,h,2,9,80,5 => cpu 8 / cpu 2
      host,cpu,Notes,Load avg|h,8,old,45%|vm,host,cpu,Notes,disk,Since|a,h,2,old,50,3 days => cpu 8 / cpu 2
      node,maxcpu,maxmem,cpu,mem|h,8,32,0.5,10|name,node,maxcpu,maxmem,cpu,mem|a,h,4,8,0.6,5 => cpu 8, mem 32 / cpu 2.4, mem 5
      node,maxcpu,cpu|h,8,3|name,node,maxcpu,cpu|a,h,4,3 => cpu 8 / cpu 3
      host,Memory,Memory used|h,32,30|vm,host,Memory used|a,h,3 => memory 32 / memory 3
      host,Total RAM (GB),Free RAM (GB)|h,32,2|vm,host,Memory (GB)|a,h,3 => ram 32 GiB / ram 3 GiB
      host,cpu,CPU usage (%)|h,8,45|vm,host,cpu,CPU usage (%)|a,h,2,80 => cpu 8 / cpu 2
      host,cpu %|h,400|vm,host,cpu %|a,h,80 => cpu % 400 / cpu % 80
      host,Memory （GB）|h,8|vm,host,RAM ( MiB )|a,h,64 => memory 8 GiB / memory 64 MiB
      Row,host,cpu,Sockets,site|1,h,8,2,Oslo|Row,vm,host,cpu,Sockets,site|7,a,h,2,4,blog => cpu 8 / cpu 2
      node,maxmem|h,32|name,node,maxmem|a,h,8 => maxmem 32 / maxmem 8
      id,cpu,cores|h,8,4|id,server,cpu,cores|a,h,2,1 => cores 4, cpu 8 / cores 1, cpu 2
      """)
  void findsTheResourcesAndTheirUnits(String text, String expected) {
    assertThat(amounts(read(text))).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      nullValues = "-",
      textBlock =
          """
      name,cpu|h,8|name,node,vmid,cpu|web,h,100,2 => h => - => 100 => web
      id,name,cpu|1,h,8|id,name,host,cpu|7,web,h,2 => h => - => 7 => web
      id,name,cpu|1,h,8|id,name,host,cpu|7,web,1,2 => 1 => h => 7 => web
      host,ip,cpu|h,10.0.0.1,8|vm,ip,host,cpu|web,10.0.1.1,10.0.0.1,2 => 10.0.0.1 => h => web => -
      id,hostname,cpu|1,h,8|id,hostname,node,cpu|7,web,h,2 => h => - => 7 => -
      vm,host,cpu|web,h,2|host,cpu|h,8 => h => - => web => -
      id,cpu|h,8|job,cpu,runs on|web,2,h => h => - => web => -
      """)
  void joinsTheTablesByTheColumnThatMatches(
      String text, String server, String serverName, String job, String jobName) {
    Problem problem = read(text);

    assertThat(problem.servers())
        .containsExactly(new Server(server, Resources.of("cpu", 8)).withName(serverName));
    assertThat(problem.jobs())
        .containsExactly(new Job(job, Resources.of("cpu", 2), server).withName(jobName));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "node,type,status,cpu|g,node,online,8|h,node,offline,|name,node,status,cpu|a,g,running,2|b,g,Powered Off,N/A",
        "servers: [{id: g, status: online, capacity: {cpu: 8}}, {id: h, state: offline, capacity: {}}]|"
            + "jobs: [{id: a, server: g, status: running, load: {cpu: 2}}, {id: b, server: g, state: stopped}]"
      })
  void aStoppedJobTakesNoRoom(String text) {
    Problem problem = read(text);

    assertThat(problem.servers())
        .extracting(Server::state)
        .containsExactly(ServerState.ACTIVE, ServerState.DOWN);
    assertThat(problem.jobs()).containsExactly(new Job("a", Resources.of("cpu", 2), "g"));
    assertThat(warnings).contains("f: left out 1 stopped job, such as 'b'");
  }

  @Test
  void wordsInBothTablesAreARequiredLabel() {
    Problem problem =
        read(
            "name,Cluster,tier,os,rack,cpu|g,prod,ssd,pve,1,8|h,voice,hdd,pve,2,8|name,node,cluster,tier,os,rack,cpu|a,g,prod,ssd,debian,9,2");

    assertThat(problem.servers().get(1).labels())
        .isEqualTo(Map.of("cluster", "voice", "tier", "hdd", "rack", "2"));
    assertThat(problem.jobs().get(0).requires())
        .isEqualTo(Map.of("cluster", "prod", "tier", "ssd"));
    assertThat(warnings)
        .anyMatch(warning -> warning.startsWith("f, line 4, field cluster: is in both tables"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      quoteCharacter = '`',
      textBlock =
          """
      id,mem|h,32Gi|id,node,mem|a,h,24576 => line 3, field mem: the greatest load of 'mem' is 24576, but the greatest capacity is 32 GiB
      id,mem|h,32|id,node,Memory (GB)|a,h,24 => line 1, field mem: the greatest load
      id,cpu|h,8|id,node,cpu,gpus|a,h,1,1 => line 3, field gpus: is read as resource 'gpus', which no server lists
      id,cpu,disk|h,8,9|id,node,cpu,storage|a,h,1,1 => line 3, field storage: is read as resource
      id,cpu,mem|h,8,9|id,node,cpu,mem|a,h,1,45% => line 4, field mem: '45%' is not a number
      id,cpu|h,8|id,node,cpu|a,h,N/A => line 4, field cpu: 'N/A' is not a number
      id,node,cpu|a,g,1|b,g,1|id,host,cpu|c,h,1|d,h,1 => line 4: is a second jobs table
      """)
  void refusesWhatItCouldOnlyMisread(String text, String message) {
    assertThatThrownBy(() -> read(text))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith("f, " + message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      quoteCharacter = '`',
      textBlock =
          """
      servers: [{id: h, capacity: {mem: 32Gi}}]|jobs: [{id: a, load: {mem: 24576}}] => the greatest load of 'mem' is 24576
      servers: [{id: h, capacity: {uptime: 9}}]|jobs: [{id: a, load: {uptime: 1}}] => 'uptime' counts as a resource
      servers: [{id: h, capacity: {mem: 8 GB}}]|jobs: [{id: a, load: {mem: 512MB}}] => powers of 1,024
      id,mem (GB)|h,8|id,node,mem|a,h,512 MB => powers of 1,024
      id,mem|h,32|id,node,mem|a,h,24576 => is a unit missing
      servers: [{id: h, capacity: 1}]|jobs: [] => has no jobs
      id,mem used|h,8|id,node,mem used|a,h,1 => is taken for the server's whole size
      id,cpu|h,8|id,node,cpu => has no jobs
      id,cpu|h,8|id,node,cpu,state|a,h,1,odd => field state: a job whose state is not known
      id,cpu|h,8|id,node,cpu,priority|a,h,1,high => field priority: holds words
      """)
  void warnsOnceOfWhatItAssumes(String text, String warning) {
    read(text);
    assertThat(warnings).singleElement().asString().contains(warning);
  }

  @Test
  void theUserSettlesTheResources() {
    String table =
        "node,maxmem,mem,port,disk|h,32,9,4,7|name,node,maxmem,mem,port,disk|a,h,8,5,1,9";

    options = options.withResources(List.of("RAM", "port"));
    assertThat(amounts(read(table))).isEqualTo("mem 32, port 4 / mem 5, port 1");
    assertThat(
            amounts(
                read(
                    "servers: [{id: h, capacity: {mem: 4, port: 2, x: 1}}]|jobs: [{id: a, load: {mem: 1, y: 2}}]")))
        .isEqualTo("mem 4, port 2 / mem 1");
    options = options.withResources(List.of("maxmem"));
    assertThat(amounts(read(table))).isEqualTo("maxmem 32 / maxmem 8");
    options = options.withResources(List.of("mem")).withSizing(new GuestSizing(true, null));
    assertThat(amounts(read(table))).isEqualTo("mem 32 / mem 8");
    options = options.withResources(List.of("dsik"));
    assertThatThrownBy(() -> read(table)).hasMessageContaining("did you mean 'disk'?");
  }

  @ParameterizedTest
  @CsvSource({
    "48 GiB,51539607552",
    "47GiB,50465865728",
    "1025 MiB,1074790400",
    "1 KB,1024",
    "1kB,1024",
    "2gb,2147483648",
    "1 TB,1099511627776",
    "512 B,512",
    "1G,1000000000",
    "1k,1000"
  })
  void readsSizesAsConsolesPrintThem(String text, long bytes) {
    assertThat(Amount.LOAD.parse(text, DecimalMark.POINT)).isEqualTo(1000 * bytes);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "time,job,cpu,Memory (MiB)|1,a,N/A,1024|1,b,NaN,#N/A|2,a,-,",
        "{'type':'LoadsChanged','loads':{'a':{'cpu':NaN,'mem':'1Gi'},'b':{'cpu':'N/A','mem':null}}}|{'type':'LoadChanged','job':'a','load':NaN}"
      })
  void aMissingReadingInALogIsCountedAndSkipped(String text, @TempDir Path folder)
      throws IOException {
    Path file =
        Files.writeString(folder.resolve("log"), text.replace('|', '\n').replace('\'', '"'));
    Problem start =
        new Problem(
            List.of(new Server("h", Resources.of("cpu", 8).and("mem", 8 * GIB))), List.of());

    try (EventLog log = EventLog.open(Source.of(file, options), "shop", start)) {
      assertThat(Stream.generate(log::next).takeWhile(Objects::nonNull).skip(1).map(Event::change))
          .containsExactly(
              new Change.LoadsChanged(
                  List.of(new Change.LoadChanged("a", Resources.of("mem", GIB)))),
              new Change.LoadsChanged(List.of()));
    }
    assertThat(warnings).singleElement().asString().contains("skipped 4 missing readings");
  }
}
