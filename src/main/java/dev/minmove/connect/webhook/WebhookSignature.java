package dev.minmove.connect.webhook;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.minmove.connect.PlatformException;
import java.security.GeneralSecurityException;
import java.util.Base64;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** Signs as the Standard Webhooks specification says, so that its libraries can check a call. */
final class WebhookSignature {
  private static final String ENCODED = "whsec_";
  private static final String ALGORITHM = "HmacSHA256";

  private WebhookSignature() {}

  /** Returns the value of the header {@code webhook-signature}. */
  static String of(String secret, String id, long epochSeconds, byte[] body) {
    try {
      Mac mac = Mac.getInstance(ALGORITHM);
      mac.init(key(secret));
      mac.update((id + "." + epochSeconds + ".").getBytes(UTF_8));
      return "v1," + Base64.getEncoder().encodeToString(mac.doFinal(body));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("this Java has no " + ALGORITHM, e);
    }
  }

  /** Returns the key that a secret stands for: itself, or the Base64 after {@code whsec_}. */
  static SecretKeySpec key(String secret) {
    try {
      return new SecretKeySpec(
          secret.startsWith(ENCODED)
              ? Base64.getDecoder().decode(secret.substring(ENCODED.length()))
              : secret.getBytes(UTF_8),
          ALGORITHM);
    } catch (IllegalArgumentException quotesTheSecret) {
      throw new PlatformException("a secret that starts with " + ENCODED + " must go on in Base64");
    }
  }
}
