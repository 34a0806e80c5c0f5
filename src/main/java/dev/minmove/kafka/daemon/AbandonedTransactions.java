package dev.minmove.kafka.daemon;

import static dev.minmove.kafka.client.Cluster.await;

import java.util.Collection;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListTransactionsOptions;
import org.apache.kafka.clients.admin.MemberDescription;
import org.apache.kafka.clients.admin.TransactionListing;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.common.KafkaException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Aborts the transactions that a lost instance left open. Until they end, nobody can read past them
 * in the journal or restore a changelog, and the brokers would wait out the transaction timeout,
 * which has to be longer than the longest search. Outside the group they can never commit.
 */
final class AbandonedTransactions {
  private static final Logger LOG = LoggerFactory.getLogger(AbandonedTransactions.class);

  private final Admin admin;
  private final String group;

  /** Streams starts its transactional ids and its client ids alike, with the process's id. */
  private final Pattern process;

  AbandonedTransactions(Admin admin, String group) {
    this.admin = admin;
    this.group = group;
    this.process =
        Pattern.compile(
            Pattern.quote(group) + "-\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}-");
  }

  /** If the brokers do not allow it, the transactions time out in the end. */
  void abort() {
    try {
      ListTransactionsOptions ongoing =
          new ListTransactionsOptions().filterStates(List.of(TransactionState.ONGOING));
      List<String> open =
          await(admin.listTransactions(ongoing).all()).stream()
              .map(TransactionListing::transactionalId)
              .filter(id -> !processOf(id).isEmpty())
              .toList();
      List<String> abandoned = open.isEmpty() ? open : withoutMember(open);
      if (!abandoned.isEmpty()) {
        await(admin.fenceProducers(abandoned).all());
        LOG.info("Aborted what a lost instance left open: {}", abandoned);
      }
    } catch (KafkaException e) {
      LOG.debug("Cannot abort abandoned transactions", e);
    }
  }

  private List<String> withoutMember(List<String> transactions) {
    Collection<MemberDescription> members =
        await(admin.describeConsumerGroups(List.of(group)).all())
            .values()
            .iterator()
            .next()
            .members();
    List<String> alive = members.stream().map(member -> processOf(member.clientId())).toList();
    // A member with a client.id of the user's choice could own any of them.
    return alive.isEmpty() || alive.contains("")
        ? List.of()
        : transactions.stream().filter(id -> !alive.contains(processOf(id))).toList();
  }

  private String processOf(String id) {
    Matcher matcher = process.matcher(id);
    return matcher.lookingAt() ? matcher.group() : "";
  }
}
