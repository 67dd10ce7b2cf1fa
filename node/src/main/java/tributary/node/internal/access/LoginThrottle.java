package tributary.node.internal.access;

import java.time.Duration;
import tributary.dataplane.internal.support.NodeClock;

/**
 * Limits wrong passwords and codes. An account's allowance outruns an address's, so one stranger cannot use it up; and
 * it does not bind an address that the user is already logged in from, so neither can many.
 */
final class LoginThrottle {
    private final RequestLimit byAddress;
    private final RequestLimit byAccount;

    LoginThrottle(NodeClock clock) {
        byAddress = new RequestLimit(10, Duration.ofSeconds(15), "too many wrong attempts from this address", clock);
        byAccount = new RequestLimit(30, Duration.ofSeconds(5), "too many wrong attempts for this name", clock);
    }

    /**
     * Counts a guess before it is checked, so that many at once gain nothing.
     *
     * @return to be run if the guess was right
     */
    Runnable take(String address, String name, boolean knownAddress) {
        byAddress.take(address);
        if (knownAddress) {
            return () -> byAddress.giveBack(address);
        }
        String account = Secrets.hash(Names.canonical(name));
        byAccount.take(account);
        return () -> {
            byAddress.giveBack(address);
            byAccount.giveBack(account);
        };
    }
}
