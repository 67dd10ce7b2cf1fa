package tributary.protocol.internal.link;

import static org.assertj.core.api.Assertions.assertThat;
import static tributary.protocol.internal.link.LinkSession.Verdict.ACCEPTED;
import static tributary.protocol.internal.link.LinkSession.Verdict.FORGED;
import static tributary.protocol.internal.link.LinkSession.Verdict.REPLAYED;

import java.nio.ByteBuffer;
import java.util.HashSet;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;

class LinkSessionTest {
    private static final long LAST = 0xffff_ffffL;

    private final LinkMac mac = new LinkMac(new byte[16]);
    private final LinkSession receiver = new LinkSession(7, mac, mac, 0);

    @Test
    void eachNumberIsAcceptedOnceInAnyOrder() {
        assertThat(receive(5, 0, 3, 5, 0, 4))
                .containsExactly(ACCEPTED, ACCEPTED, ACCEPTED, REPLAYED, REPLAYED, ACCEPTED);
        assertThat(receiver.expected()).isEqualTo(6);
        assertThat(receiver.accepted()).isEqualTo(4);
    }

    @Test
    void theWindowHoldsTheHighestNumberAndThe1023BeforeIt() {
        assertThat(receive(5000, 5000 - 1023, 5000 - 1024)).containsExactly(ACCEPTED, ACCEPTED, REPLAYED);
    }

    @Test
    void aNumberDoesNotInheritTheMarkOfTheOneAWindowBefore() {
        assertThat(receive(10, 1040, 1034, 10, 1034)).containsExactly(ACCEPTED, ACCEPTED, ACCEPTED, REPLAYED, REPLAYED);
    }

    @Test
    void aForgeryDoesNotMoveTheWindow() {
        ByteBuffer forged = numbered(0).putInt(6, 1_000_000);

        assertThat(receiver.open(forged)).isEqualTo(FORGED);
        assertThat(receive(0)).containsExactly(ACCEPTED);
    }

    @Test
    void itAgreesWithASetOfAllNumbersSeen() {
        Random random = new Random(1);
        Set<Long> seen = new HashSet<>();
        long highest = 0;
        for (int count = 0; count < 20_000; count++) {
            long number =
                    Math.max(0, highest + (count % 500 == 0 ? 1020 + random.nextInt(9) : 8 - random.nextInt(1050)));
            highest = Math.max(highest, number);
            boolean isFresh = number > highest - 1024 && seen.add(number);

            assertThat(receiver.open(numbered(number))).isEqualTo(isFresh ? ACCEPTED : REPLAYED);
        }
    }

    @Test
    void numbersAreUnsignedAndDoNotWrapRound() {
        long half = 1L << 31;

        assertThat(receive(half - 1, half, half - 1, LAST, LAST - 1023, LAST, 0))
                .containsExactly(ACCEPTED, ACCEPTED, REPLAYED, ACCEPTED, ACCEPTED, REPLAYED, REPLAYED);
    }

    @Test
    void eitherSideSeesThatHalfTheNumbersAreUsed() {
        LinkSession sender = new LinkSession(7, mac, mac, Integer.MAX_VALUE);
        assertThat(sender.isWornOut()).isFalse();
        sender.begin(Link.Type.PROBE);
        assertThat(sender.isWornOut()).isTrue();

        receive(Integer.MAX_VALUE);
        assertThat(receiver.isWornOut()).isFalse();
        receive(Integer.MAX_VALUE + 1L);
        assertThat(receiver.isWornOut()).isTrue();
    }

    @Test
    void whatIsSentAfterTheLastNumberIsRefused() {
        LinkSession sender = new LinkSession(7, mac, mac, LAST);

        sender.begin(Link.Type.PROBE);
        assertThat(receiver.open(sender.finish())).isEqualTo(ACCEPTED);
        sender.begin(Link.Type.PROBE);
        assertThat(receiver.open(sender.finish())).isEqualTo(REPLAYED);
    }

    private LinkSession.Verdict[] receive(long... numbers) {
        LinkSession.Verdict[] verdicts = new LinkSession.Verdict[numbers.length];
        for (int at = 0; at < numbers.length; at++) {
            verdicts[at] = receiver.open(numbered(numbers[at]));
        }
        return verdicts;
    }

    private ByteBuffer numbered(long sequence) {
        return mac.close(Link.begin(ByteBuffer.allocate(32), Link.Type.PROBE, 7, sequence));
    }
}
