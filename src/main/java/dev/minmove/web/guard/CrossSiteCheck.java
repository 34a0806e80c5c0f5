package dev.minmove.web.guard;

import dev.minmove.web.http.ApiException;
import dev.minmove.web.http.ApiException.Code;
import io.micronaut.http.HttpHeaders;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Keeps out the pages of other sites, which a browser on this machine lets reach 127.0.0.1. */
final class CrossSiteCheck {
  /** Names that no outsider's DNS can point here: addresses, and those reserved for loopback. */
  private static final Pattern LOCAL_NAME =
      Pattern.compile(
          "(?i)([\\w.-]+\\.)?localhost\\.?|\\d{1,3}(\\.\\d{1,3}){3}|\\[[\\p{XDigit}:.]+]");

  private CrossSiteCheck() {}

  /** Browsers set these headers and pages cannot; other clients send neither, and pass. */
  static void checkOrigin(HttpHeaders headers) {
    String site = headers.get("Sec-Fetch-Site");
    String origin = headers.get(HttpHeaders.ORIGIN);
    String host = headers.get(HttpHeaders.HOST);
    boolean own =
        site != null
            ? site.equals("same-origin") || site.equals("none")
            : origin == null
                || origin.equalsIgnoreCase("http://" + host)
                || origin.equalsIgnoreCase("https://" + host);
    if (!own) {
      throw new ApiException(Code.FORBIDDEN, "a page on another site may not post to minmove");
    }
  }

  /**
   * A site that points its own name at 127.0.0.1 passes for the same origin, but the Host header
   * still shows its name.
   */
  static void checkHost(@Nullable String host, String... ownAddresses) {
    if (host == null || LOCAL_NAME.matcher(withoutPort(host)).matches()) {
      return;
    }
    for (String address : ownAddresses) {
      if (withoutPort(address).equalsIgnoreCase(withoutPort(host))) {
        return;
      }
    }
    throw new ApiException(
        Code.FORBIDDEN,
        "without a token, minmove answers only as localhost or by its address; to reach it by"
            + " another name, set tokens or pass --allow-unauthenticated");
  }

  private static String withoutPort(String address) {
    return address.replaceFirst(":\\d*$", "");
  }
}
