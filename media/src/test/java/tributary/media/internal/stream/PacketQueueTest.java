package tributary.media.internal.stream;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class PacketQueueTest {
    private final PacketQueue<String> queue = new PacketQueue<>(4);
    private final List<String> read = new ArrayList<>();
    private final Set<byte[]> buffers = Collections.newSetFromMap(new IdentityHashMap<>());

    @Test
    void aReaderThatKeepsUpNeedsNoMoreBuffersThanItsBacklog() {
        for (int number = 0; number < 100; number += 2) {
            offer(number);
            offer(number + 1);
            drain();
        }

        assertThat(read).hasSize(100).endsWith("98", "99");
        assertThat(buffers).hasSize(2);
    }

    @Test
    void whatDoesNotFitIsDroppedAndOverwritesNothing() {
        offer(0);
        drain();
        for (int number = 1; number <= 6; number++) {
            assertThat(offer(number)).isEqualTo(number <= 4);
        }
        drain();
        offer(7);
        drain();

        assertThat(read).containsExactly("0", "1", "2", "3", "4", "7 after a loss");
    }

    private boolean offer(int number) {
        return queue.offer("", new byte[] {(byte) number}, 0, 1, false);
    }

    private void drain() {
        queue.drain((tag, bytes, length, afterLoss, arrivalNs) -> {
            read.add(bytes[0] + (afterLoss ? " after a loss" : ""));
            buffers.add(bytes);
        });
    }
}
