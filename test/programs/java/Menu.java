import java.util.Scanner;

class Link {
    int item;
    Link next;
}

public class Menu {
    static Link head;

    static void add(int item) {
        Link link = new Link();
        link.item = item;
        if (head == null) {
            head = link;
            return;
        }
        Link last = head;
        while (last.next != null) last = last.next;
        last.next = link;
    }

    static void remove(int item) {
        Link before = null, link = head;
        while (link != null && link.item != item) {
            before = link;
            link = link.next;
        }
        if (link == null) {
            System.out.println("Not there");
        } else if (before == null) {
            head = link.next;
        } else {
            before.next = link.next;
        }
    }

    public static void main(String[] args) {
        Scanner keyboard = new Scanner(System.in);
        while (true) {
            System.out.println("1 add, 2 remove, 3 show, 4 quit");
            switch (keyboard.nextInt()) {
                case 1:
                    add(keyboard.nextInt());
                    break;
                case 2:
                    remove(keyboard.nextInt());
                    break;
                case 3:
                    for (Link link = head; link != null; link = link.next) System.out.print(link.item + " ");
                    break;
                case 4:
                    return;
            }
        }
    }
}
